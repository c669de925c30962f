"""What a run examines: a digest of each map, weight, rule and claim that it takes.

Work may be joined across versions of the code as long as these agree. A digest is that of a program
in rows, or for plain Python that of its syntax, so that comments and layout do not count.
"""

import ast
import inspect
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from hashlib import sha256
from textwrap import dedent
from typing import Any

from bijections.catalogue import MAPS
from bijections.transitions import Transition
from combi.checking.claims.arrows import Arrow
from combi.checking.claims.claim import Claim
from combi.checking.claims.options import Options
from combi.checking.claims.plan import plan
from combi.checking.claims.task import Task
from generators.families import FAMILIES
from generators.layouts import layout_of
from generators.rows.program import Program, Trace

Subject = dict[str, str]

_RELEASED = {
    "f7ce13b45bd1e36bc27b4b74963486d40bb2522aabff050f13cf0f5acc08b750",
    "2a6005d811da21386923b0f0d5b68cb5fc6385a9e295d9e49f1ac03689c7fa8a",
    "78b0f498e14f2c65cc6b27c2cbcdb65f7b9148ce03b4e3f1874ed06b3e540c5d",
}
"""The code hashes of version 0.1.0, and of the files that came with it."""

_THEIR_SUBJECT = {
    "map T": "55fb3523769629ad",
    "map T-hat": "520183d58d9616e8",
    "map T1": "7b7711d6eb1cb08d",
    "map T2": "a783e57fec592b8a",
    "map Y": "6fa08942e88637b1",
    "map balanced": "20968b6bf6896853",
    "map cycle": "a35da474741d3e33",
    "map cycle-periodic": "a2a2478888373d5a",
    "map dyck": "10b40fa823994db1",
    "map motzkin": "d0627e1f4ee5e10d",
    "rule T": "2dc80597cc0f7c19",
    "rule T-hat": "0ae1b4f542059610",
    "rule T1": "6c115ef536397e38",
    "rule T2": "67a226f3b6b2c3c0",
    "weight 3tasep": "b41af967a0b7403e",
    "weight periodic": "3a7c0e37a4bb23b8",
    "weight tasep": "38479b8f7ca2afca",
}
"""Format 1 names no subject. These are today's digests of the definitions that those hashes had."""


def subject_of_format_1(code: str) -> Subject:
    return dict(_THEIR_SUBJECT) if code in _RELEASED else {}


def _short(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _syntax(code: Any) -> str:
    """The same under every Python: only the kinds of the nodes, and their names and constants."""

    def words(node: ast.AST) -> Iterator[object]:
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        yield type(node).__name__
        yield from (value for _, value in ast.iter_fields(node) if isinstance(value, str | int))
        for child in ast.iter_child_nodes(node):
            yield from words(child)
        yield None

    return _short(*words(ast.parse(dedent(inspect.getsource(code)))))


def _of_map(arrow: Arrow) -> str:
    return _short(
        *(
            side.program.digest if side.program else _syntax(side.functions[0])
            for side in (arrow, arrow.inverse)
        )
    )


def _of_claim(task: Task, claim: Claim) -> str:
    if task.engine == "reference":
        return _short(*(_syntax(kind) for kind in type(claim).__mro__ if kind is not object))
    rows = layout_of(task.objects if claim is task.enumeration else task.inputs).rows(Trace())
    image = claim.arrow.on_rows(rows) if claim.arrow else rows
    flags = claim.faults(rows, image) | claim.marks_in_rows(rows, image)
    return _short(list(flags), Program.of(flags.values()).digest)


def subject_of(options: Options) -> Subject:
    """The programs are the same at every size, so one size stands for all."""
    subject = {}
    for task in plan(replace(options, start=2, n=2)):
        for claim in (task.enumeration, *task.claims):
            subject[f"claim {claim.key} in {task.family} {task.name}"] = _of_claim(task, claim)
        for arrow in task.arrows:
            f = MAPS[arrow.name]
            subject[f"map {f.name}"] = _of_map(Arrow.of(f, 2))
            if options.engine == "reference" and arrow.second:
                subject[f"second map {f.name}"] = _syntax(inspect.getmodule(arrow.functions[0]))
            if isinstance(f, Transition) and f.rule:
                tables = sorted(f.rule.rewrites.items()), sorted(f.rule.rates.items())
                subject[f"rule {f.name}"] = _short(*tables)
    for name in options.families:
        family = FAMILIES[name](2)
        exponents = family.exponents(*layout_of(family).rows(Trace()))
        subject[f"weight {name}"] = Program.of(total.value for total in exponents).digest
    return dict(sorted(subject.items()))


def differences(a: Subject, b: Subject) -> list[str]:
    """What both name and define differently; a claim comes after the map that it is about."""
    return sorted((key for key in a if b.get(key, a[key]) != a[key]), reverse=True)
