"""Compile LLVM text for this processor, through a cache that cannot go stale.

The key of an entry is a hash of the text itself, the processor and the compiler. Any edit to
any function that a kernel calls changes the text, and so the key. An entry carries a checksum;
one that is damaged, or a cache that cannot be written, costs a compilation and nothing else.
"""

import logging
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from threading import Lock
from typing import Any

from combi.files import write_whole
from generators.errors import InputError

log = logging.getLogger("combi.compiler")
_lock = Lock()


def cache_folder() -> Path:
    if folder := os.environ.get("COMBI_CACHE_DIR"):
        return Path(folder)
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    return Path(base or Path.home() / ".cache") / "jumping-particles"


def processor() -> tuple[str, str]:
    """The name and features to compile for. Numba's variables override them, as they do there."""
    from llvmlite import binding as llvm

    if name := os.environ.get("NUMBA_CPU_NAME"):
        return name, os.environ.get("NUMBA_CPU_FEATURES", "")
    features = llvm.get_host_cpu_features().flatten()
    return llvm.get_host_cpu_name(), os.environ.get("NUMBA_CPU_FEATURES", features)


def vector_lanes() -> int:
    """The bits in one vector register. A wider vector would only multiply the code to compile."""
    features = processor()[1].split(",")
    return 512 if "+avx512f" in features else 256 if "+avx2" in features else 128


def _cached(key: str) -> bytes | None:
    with suppress(OSError, RuntimeError):
        stored = (cache_folder() / key).read_bytes()
        if sha256(key.encode() + stored[32:]).digest() == stored[:32]:
            return stored[32:]
    return None


def _store(key: str, code: bytes) -> None:
    with suppress(OSError, RuntimeError, InputError):
        cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole(cache_folder() / key, sha256(key.encode() + code).digest() + code)


def load(text: str) -> tuple[int, Any]:
    """The address of the function `kernel`, and the object that keeps its code in memory."""
    from llvmlite import binding as llvm

    with _lock:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        triple, (cpu, features) = llvm.get_process_triple(), processor()
        target = llvm.Target.from_triple(triple).create_target_machine(
            cpu=cpu, features=features, opt=2, jit=True
        )
        key = sha256(repr((llvm.llvm_version_info, triple, cpu, features, text)).encode())
        code = _cached(key.hexdigest())
        if code is None:
            log.info("compiling kernels for this processor; later runs find them in the cache")
            module = llvm.parse_assembly(text, llvm.create_context())
            module.triple, module.data_layout = triple, str(target.target_data)
            module.verify()
            # In a thread of its own, so that Ctrl-C need not wait for the compiler.
            pool = ThreadPoolExecutor(1)
            code = pool.submit(target.emit_object, module).result()
            pool.shutdown()
            _store(key.hexdigest(), code)
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly("", llvm.create_context()), target)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        return engine.get_function_address("kernel"), engine
