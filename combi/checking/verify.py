"""`verify`, of whichever kind of file it is given."""

from bijections.bijection import Bijection
from combi.checking.certificates.audit import SPOT_CHECKS, verify_certificate
from combi.checking.certificates.checkpoint import is_database
from combi.checking.certificates.stored import read_certificate, read_json, read_stored
from combi.checking.report import Verification
from combi.inputs.files import FilePath
from combi.watching import watched
from generators.errors import InputError, natural


@watched
def verify(
    path: FilePath,
    *,
    units: int = SPOT_CHECKS,
    seed: int | None = None,
    map: Bijection | None = None,
) -> Verification:
    """Check a proof in full; or draw a certificate's conclusion again, and re-run a little of it.

    Args:
        path: A proof, a certificate or a checkpoint.
        units: How many ranges of a certificate to run again.
        seed: Fixes the random choice of those.
        map: The map, if the proof is of a user's own.

    Returns:
        A verification, which is true if the file is a complete pass and held up.

    Raises:
        InputError: If the file cannot be read, is malformed, or has a newer format.
    """
    units = natural(units, "the number of units", 100_000)
    data = None if is_database(path) else read_json(path)
    if data and data.get("kind") == "proof":
        from combi.checking.proofs.verify import verify_proof

        return verify_proof(path, data, map)
    if map is not None:
        raise InputError(f"{path} is no proof, so it takes no --map")
    return verify_certificate(
        read_certificate(path, data) if data else read_stored(path), units, seed
    )
