"""Formulas in the LaTeX that MathJax reads, made from their text in Python's syntax."""

import ast
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

from more_itertools import constrained_batches

from combi.display.shortening import LONG_NUMBER, decimal_text, expression_text
from generators.expression import Expression
from generators.monomial import Monomial
from generators.notation import digits

MOST_TERMS, _LINE = 30, 64
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|"
    "upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega"
)
_SIGNS = {c: f"\\{c}" for c in "_$%&#{} "} | {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim "}


def _literal(name: str) -> str:
    return rf"\mathit{{{name.translate(str.maketrans(_SIGNS))}}}"


def _symbol(name: str) -> str:
    r"""A name as it is usually set. One that is no letter with an index stays as it was typed.

    >>> print(*map(_symbol, ["epsilon", "q12", "mu_L", "hop_rate"]))
    \varepsilon q_{12} \mu_{L} \mathit{hop\_rate}
    """
    found = re.fullmatch(rf"({_GREEK.pattern}|[^\W\d_])(?:([0-9]+)|_([A-Za-z0-9]+))?", name)
    if not found:
        return _literal(name)
    letter, index = found[1], found[2] or found[3]
    if len(letter) > 1:
        letter = r"\varepsilon" if letter == "epsilon" else f"\\{letter}"
    return f"{letter}_{{{index}}}" if index else letter


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _terms_backward(node: ast.expr) -> Iterator[tuple[str, ast.expr]]:
    """The signed terms of a sum, from the last. A long sum is too deep a tree for recursion."""
    while isinstance(node, ast.BinOp) and _is_sum(node):
        if isinstance(node.op, ast.Add):
            yield from _terms_backward(node.right)
        else:
            yield "-", node.right
        node = node.left
    yield "+", node


def _omitted(count: int) -> str:
    return rf"{{\underbrace{{\cdots}}_{{\text{{{count:,} terms}}}}}}"


def _in_lines(terms: list[str]) -> str:
    """A sum of signed terms. MathJax breaks no lines, so we do, by a rough count of the signs."""

    def length(term: str) -> int:
        return len(re.sub(r"\\(,|left|right)|[ ^_{}]", "", re.sub(_GREEK, "", term)))

    batches = constrained_batches(terms, _LINE, get_len=length, strict=False)
    lines = [" ".join(batch).replace("+ -", "- ") for batch in batches]
    text = r" \\ {}".join(lines).removeprefix("+ ")
    return text if len(lines) == 1 else rf"\begin{{array}}{{l}}{text}\end{{array}}"


def _written(node: ast.expr, symbols: Mapping[str, str]) -> str:
    def bare(part: ast.expr) -> str:
        return _written(part, symbols)

    def factor(part: ast.expr) -> str:
        return rf"\left({bare(part)}\right)" if _is_sum(part) else bare(part)

    match node:
        case ast.Name(name):
            return symbols.get(name) or _symbol(name)
        case ast.UnaryOp(ast.USub(), operand):
            return f"-{factor(operand)}"
        case ast.Call(ast.Name("omitted"), [ast.Constant(int(count))]):
            return _omitted(count)
        case ast.Call(ast.Name("sqrt"), [inside]):
            return rf"\sqrt{{{bare(inside)}}}"
        case ast.Call(function, [inside]):
            return f"{bare(function)}({bare(inside)})"
        case ast.BinOp(base, ast.Pow(), power):
            return f"{factor(base)}^{{{bare(power)}}}"
        case ast.BinOp(left, ast.Mult(), right):
            return rf"{factor(left)}\,{factor(right)}"
        case ast.BinOp(ast.UnaryOp(ast.USub(), above), ast.Div(), below):
            return rf"-\frac{{{bare(above)}}}{{{bare(below)}}}"
        case ast.BinOp(above, ast.Div(), below):
            return rf"\frac{{{bare(above)}}}{{{bare(below)}}}"
        case ast.BinOp():
            terms = [f"{sign} {factor(term)}" for sign, term in _terms_backward(node)][::-1]
            if len(terms) > MOST_TERMS:
                kept = MOST_TERMS // 3
                terms[kept:-kept] = [f"+ {_omitted(len(terms) - 2 * kept)}"]
            return _in_lines(terms)
    return ast.unparse(node)


def formula(text: str, symbols: Mapping[str, str] | None = None) -> str:
    r"""The LaTeX of a text of ours, with long sums and numbers cut short.

    Args:
        text: Sums, products, quotients, powers and functions of one argument, in Python's syntax.
        symbols: The LaTeX of some of its names.

    >>> print(formula("(1 - sqrt(1 - 4*x))/(2*x)"))
    \frac{1 - \sqrt{1 - 4\,x}}{2\,x}
    """
    known = dict(symbols or {})

    def named(number: re.Match[str]) -> str:
        name, size = f"_{len(known)}", rf"\text{{{len(number[0]):,} digits}}"
        known[name] = rf"\underbrace{{{number[1]}\ldots {number[2]}}}_{{{size}}}"
        return name

    return _written(ast.parse(LONG_NUMBER.sub(named, text), mode="eval").body, known)


def expression_latex(value: Expression, most: int = MOST_TERMS) -> str:
    """The LaTeX of an expression, in which no sum has more than `most` terms."""
    if isinstance(value, Monomial):
        return formula(str(value))
    names = value.symbols.names
    written = list(map(_symbol, names))
    if len(set(written)) < len(names):  # such as q1 and q_1
        written = list(map(_literal, names))
    # A user's name may be a keyword of Python, as lambda is.
    symbols = {f"x{place}": symbol for place, symbol in enumerate(written)}
    return formula(expression_text(value, list(symbols), most), symbols)


def decimal_latex(text: str) -> str:
    r"""A decimal number, with any power of ten written out.

    >>> print(decimal_latex("1.5e-07"))
    1.5 \times 10^{-7}
    """
    mantissa, _, power = text.partition("e")
    return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa


def fraction_latex(value: Fraction) -> str:
    return rf"{formula(digits(value))} \approx {decimal_latex(decimal_text(value))}"
