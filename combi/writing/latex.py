"""Users' text as LaTeX that pdflatex compiles with no package beyond its basic installation."""

import logging
import unicodedata

from more_itertools import split_before

from generators.errors import one_line

log = logging.getLogger("combi.latex")


def _commands(table: str, pattern: str) -> dict[str, str]:
    """The LaTeX of some characters. Each word of `table` is a character and then its name."""
    return {word[0]: pattern % word[1:] for word in table.split()}


_TEXT = (
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {c: f"{{{c}}}" for c in "[]*"}
    | _commands(
        r"""\textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar
        łl ŁL œoe ŒOE ıi ȷj §S ¶P †dag ‡ddag …dots ¡textexclamdown ¿textquestiondown £pounds
        –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft
        ”textquotedblright ©copyright""",
        "\\%s{}",
    )
    | {c: c for c in "ßæøÆØ"}
    | {"⁄": "/", "‐": "-"}
    | _commands(
        "ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG «guillemotleft »guillemotright „quotedblbase",
        "{\\fontencoding{T1}\\selectfont\\%s}",
    )
)
_MATH = (
    _commands(
        """αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa
        λlambda μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi
        χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
        ℓell ∞infty ∂partial ∇nabla ∅emptyset ∑sum ∏prod ∫int √surd ×times ÷div ±pm ∓mp ·cdot ⋅cdot
        ∘circ ○circ ◦circ •bullet ●bullet ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ≅cong ∝propto
        ∈in ∉notin ⊂subset ⊆subseteq ⊃supset ⊇supseteq ∪cup ∩cap ∧wedge ∨vee ¬neg ∀forall ∃exists
        ⊕oplus ⊗otimes →to ←gets ↔leftrightarrow ↦mapsto ⇒Rightarrow ⇔Leftrightarrow ↑uparrow
        ↓downarrow ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil""",
        "\\%s",
    )
    | _commands("ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX", "\\mathrm{%s}")
    | _commands("ℕN ℤZ ℚQ ℝR ℂC", "\\mathbf{%s}")
    | {"ο": "o", "−": "-", "′": "{}'", "″": "{}''", "°": "{}^\\circ"}
)
_ACCENTS = _commands(
    "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv "
    "\u0323d \u0326c \u0327c \u0328k \u0331b",
    "\\%s",
)
_ABOVE = 230
_MATH_ACCENTS = _commands(
    "\u0300grave \u0301acute \u0302hat \u0303tilde \u0304bar \u0307dot \u0308ddot", "\\%s"
)
# The places of the letters in the Cyrillic font of the AMS, which every installation has.
_CYRILLIC = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюяієјљњђћџАБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІЄЈЉЊЂЋЏ",
        b"abvgde\x1b\x19zi\x1aklmnoprstufhcqxw\x7fy~\x0b\x18\x1f\x0c\x0dj\x09\x08\x0e\x0f\x0a"
        b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17\x04\x05J\x01\x00\x06\x07\x02",
        strict=True,
    )
)


def _letter(c: str) -> str | None:
    if c in _TEXT or c.isascii():
        return _TEXT.get(c, c)
    if c in _MATH:
        return f"${_MATH[c]}$"
    if c in _CYRILLIC:
        # The braces keep the font from joining letters, as it would t and s.
        return rf"{{\font\cyr=wncyr10 at \csname f@size\endcsname pt \cyr\char{_CYRILLIC[c]}}}"
    kind, _, _ = unicodedata.decomposition(c).partition(" ")
    plain = unicodedata.normalize("NFKC", c)
    if kind in ("<super>", "<sub>") and (inner := _letter(plain[0])):
        return rf"\text{kind[1:-1]}script{{{inner}}}"
    parts = [] if plain == c else [_letter(part) for part in plain]
    return "".join(filter(None, parts)) if parts and all(parts) else None


def _accented(cluster: str) -> str | None:
    """The LaTeX of a letter with its combining marks, or None if pdflatex cannot set it."""
    if len(cluster) == 1 and (known := _letter(cluster)):
        return known
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if len(cluster) == 1 and cluster <= "ÿ" and marks:
        return cluster
    accents, text = (_MATH_ACCENTS, _MATH[base]) if base in _MATH else (_ACCENTS, _letter(base))
    if text is None or not set(marks) <= accents.keys():
        return None
    above = [mark for mark in marks if unicodedata.combining(mark) == _ABOVE]
    for place, mark in enumerate([*above, *(mark for mark in marks if mark not in above)]):
        if 0 < place < len(above) and base not in _MATH:
            # TeX puts an accent only on a plain letter, so a second one is laid over the first.
            accent = rf"\hidewidth\raise.5ex\hbox{{{accents[mark]}{{}}}}\hidewidth"
            text = rf"\leavevmode{{\ooalign{{{text}\cr{accent}\cr}}}}"
        else:
            text = f"{accents[mark]}{{{text}}}"
    if base in _MATH:
        return f"${text}$"
    return f"{{\\fontencoding{{T1}}\\selectfont{text}}}" if "\u0328" in marks else text


def latex_text(text: str) -> str:
    r"""Text that prints as it is. A sign that LaTeX has no font for is given by its code point.

    >>> print(latex_text("50% of λ_1, by Erdős"))
    50\% of $\lambda$\_1, by Erd\H{o}s
    """
    pieces = []
    composed = unicodedata.normalize("NFC", one_line(text))
    for cluster in map("".join, split_before(composed, lambda c: not unicodedata.combining(c))):
        if (piece := _accented(cluster)) is None:
            piece = "".join(f"U+{ord(c):04X}" for c in cluster)
            log.warning(f"pdflatex has no font for {cluster}, so it is written as {piece}")
        pieces.append(piece)
    return "".join(pieces)
