"""`certify`: plan the tasks, hand out what is left of them, and draw the conclusion."""

from contextlib import ExitStack, closing

from combi.checking.claims.options import REFERENCE_LIMIT, Families, Options, Shard
from combi.checking.claims.plan import plan
from combi.checking.claims.task import Task
from combi.checking.runs.certificate import Certificate
from combi.checking.runs.evidence import Evidence, Version
from combi.checking.runs.provenance import cores
from combi.checking.runs.schedule import Progress, work
from combi.checking.runs.workers import LocalWorkers, Workers
from combi.inputs.files import FilePath
from combi.writing.files import require_writable
from generators.errors import InputError, natural


def certify(
    families: Families = None,
    n: int | None = None,
    *,
    start: int = 0,
    core: bool = False,
    engine: str = "auto",
    jobs: int | None = None,
    printed_rates: bool = False,
    reference_limit: int = REFERENCE_LIMIT,
    checkpoint: FilePath | None = None,
    shard: tuple[int, int] | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Certificate:
    """Prove the paper's claims by exhaustion, at every size from `start` to `n`.

    The arguments are the options of `combi certify`; without `families`, all three are taken.
    `progress` is called with the work done, the total, and the name of the current task.

    >>> report = certify("tasep", 3, core=True)
    >>> report.passed, [r.checked for r in report.results if r.claim == "bijection"]
    (True, [1, 4, 15, 56])
    """
    if n is None:
        raise InputError("certify needs the largest size, as in certify(n=8)")
    options = Options.checked(families, start, n, core, engine, printed_rates, reference_limit)
    part = Shard.checked(*shard) if shard else Shard()
    jobs = cores() if jobs is None else natural(jobs, "jobs", 1024, least=1)
    tasks, evidence, store = plan(options), Evidence.fresh(options, part), None
    with ExitStack() as stack:
        workers: Workers = LocalWorkers(tasks, jobs)
        if scheduler:
            from combi.checking.runs.cluster import ClusterWorkers

            workers = ClusterWorkers(scheduler, options)
        stack.callback(workers.close)
        if checkpoint is not None:
            from combi.checking.runs.checkpoint import Checkpoint

            require_writable(checkpoint)
            store = stack.enter_context(closing(Checkpoint(checkpoint, writing=True)))
            evidence = store.resume(evidence)
            stack.callback(store.save, evidence)

        def advanced(task: Task) -> None:
            evidence.machines |= workers.machines()
            evidence.versions.add(Version.installed())
            if store:
                store.note(evidence, task.key)

        work(tasks, evidence.ledgers, workers, part, progress, advanced)
    return Certificate.of(evidence)
