"""Say in words what is wrong in a lane. The circuit only says which lanes fail.

The object is read back from the lane, and the claim's plain statement is put to the public map.
"""

from collections.abc import Iterator
from typing import Any

from combi.checking.claims.claim import Claim, judge
from combi.checking.claims.maps import text_of
from combi.checking.claims.tally import End, out_of_order
from combi.checking.engines.compiled.runner import Runner
from combi.checking.engines.task import Task
from combi.checking.report import Counterexample
from generators.batches import LaneBlock
from generators.language import Language
from generators.layouts import Garbled, layout_of


def set_bits(lanes: int) -> Iterator[int]:
    while lanes:
        yield (lanes & -lanes).bit_length() - 1
        lanes &= lanes - 1


def end(task: Task, word: str) -> End:
    """A word that was read, with the text of the object that it spells."""
    language = task.objects
    try:
        if isinstance(language, Language) and "?" not in word:
            return End(word, language.format(language.build(word)))
    except ValueError:
        pass
    return End(word, word)


def member_in(task: Task, runner: Runner, block: LaneBlock, lane: int) -> Any:
    """The object that the circuit was given in a lane."""
    layout = layout_of(task.objects)
    rows = runner.observe(block, lane)[0].objects[0]
    return layout.unpack(task.n, *rows[: len(layout.kinds)])


def _as_end(task: Task, member: Any) -> End:
    key = "?" if isinstance(member, Garbled) else task.objects.sort_key(member)
    return End(key, text_of(task.objects, member))


def listing(task: Task, runner: Runner, block: LaneBlock, before: str | None) -> Counterexample:
    """The first lane that is out of order, or no member. `before` is the word before the block."""
    if before is not None:
        opening = _as_end(task, member_in(task, runner, block, block.first))
        if disorder := out_of_order(end(task, before), opening):
            return disorder
    suspects = runner.mask(block, 0) | runner.mask(block, len(runner.lanes.outputs))
    lane = block.first + next(set_bits(suspects), 0)
    member = member_in(task, runner, block, lane)
    fault = judge(task.enumeration, task.objects, member, member)
    if not fault and lane > block.first:
        earlier = member_in(task, runner, block, lane - 1)
        fault = out_of_order(_as_end(task, earlier), _as_end(task, member))
    return fault or _lone_verdict(text_of(task.objects, member))


def fault(
    task: Task, claim: Claim, runner: Runner, block: LaneBlock, output: int
) -> Counterexample:
    """At the first lane, and there the first wall, that has a claim's output."""
    sights = runner.observe(block, block.first + next(set_bits(runner.mask(block, output))))
    sight = next((sight for sight in sights if sight.outputs[output]), sights[0])
    item = layout_of(task.inputs).unpack(task.n, *sight.objects[0])
    found = judge(claim, task.inputs, item, claim.image(item))
    return found or _lone_verdict(text_of(task.inputs, item))


def _lone_verdict(text: str) -> Counterexample:
    return Counterexample(
        text, None, "the two engines to agree", "only the compiled one finds a fault here"
    )
