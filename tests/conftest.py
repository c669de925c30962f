import io
import multiprocessing
import subprocess
import sys

import pytest
from hypothesis import settings

from combi.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


SPAWNING = "import multiprocessing as m; m.set_start_method('spawn')"


def pytest_addoption(parser):
    parser.addoption("--spawn", action="store_true", help="spawn the workers, as a Mac does")


def pytest_configure(config):
    if config.getoption("--spawn"):
        multiprocessing.set_start_method("spawn")


@pytest.fixture
def python(request, tmp_path):
    """Run a script in a process and a folder of its own, with the chosen start method."""

    def run(script, spawn=False, **options):
        first = SPAWNING if spawn or request.config.getoption("--spawn") else ""
        (tmp_path / "script.py").write_text(f"{first}\n{script}")
        command = [sys.executable, "script.py"]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=120, **options
        )

    return run


@pytest.fixture(scope="session", autouse=True)
def kernel_cache(request):
    """The tests' kernels, broken ones among them, stay out of the user's own cache."""
    folder = request.config.rootpath / ".pytest_cache" / "kernels"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COMBI_CACHE_DIR", str(folder))
        yield


@pytest.fixture
def cli(request):
    """Run the command in a process of its own; `stdin` is text or bytes."""

    def run(*args, stdin=b"", **options):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        command = [sys.executable, "-m", "combi", *map(str, args)]
        if request.config.getoption("--spawn"):
            command[1:3] = (
                "-c",
                f"{SPAWNING}; import runpy; runpy.run_module('combi', None, '__main__')",
            )
        done = subprocess.run(command, input=data, capture_output=True, timeout=300, **options)
        return subprocess.CompletedProcess(
            command, done.returncode, done.stdout.decode(), done.stderr.decode()
        )

    return run


@pytest.fixture
def command(capfd, monkeypatch, tmp_path):
    """Run a command line in this process, which is quick, and in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    digits = sys.get_int_max_str_digits()

    def run(line, *more, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        status = main([*line.split(), *map(str, more)])
        sys.set_int_max_str_digits(digits)
        done = subprocess.CompletedProcess(line, status, *capfd.readouterr())
        assert status != 2 or len(done.stderr.splitlines()) == 1, done.stderr
        return done

    return run


@pytest.fixture
def refused(cli):
    """Assert that a command is refused as bad input, in one line, and return the line."""

    def run(*args, **options):
        done = cli(*args, **options)
        assert done.returncode == 2, done
        assert len(done.stderr.splitlines()) == 1, done.stderr
        return done.stderr

    return run
