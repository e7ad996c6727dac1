import pytest
from commands import BUILD


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_runtest_logreport(report):
    """ctest hides the output of a script that passes, so ./dev lists the skipped tests from this file."""
    if report.skipped:
        with open(BUILD / "skipped.txt", "a") as skipped:
            print(f"skipped {report.nodeid}: {report.longrepr[2].removeprefix('Skipped: ')}", file=skipped)
