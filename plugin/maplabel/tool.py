"""Finds, runs and stops the installed tool."""
import contextlib
import os
import queue
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, List, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

NAME = "maplabel"
PATH_SETTING = "MAPLABEL_TOOL"
PROGRESS = re.compile(r"progress: (\d+) (.*)")
CANCEL_POLL_SECONDS = 0.1
IS_WINDOWS = sys.platform == "win32"
NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)

# On Windows, `dotnet tool install` writes a batch file that starts the program from a folder beside it.
SHIM_TARGET = re.compile(r'"%~dp0([^"%]+\.exe)"', re.IGNORECASE)


def find() -> str:
    chosen = ProcessingConfig.getSetting(PATH_SETTING)
    for place in _places(chosen):
        for ending in (".exe", ".cmd", "") if IS_WINDOWS else ("",):
            path = Path(f"{place}{ending}")
            if os.path.isfile(path) and os.access(path, os.X_OK):
                return str(_behind_shim(path).absolute())

    raise QgsProcessingException(
        f"The tool {chosen or NAME} was not found. "
        f"Unpack MapLabel's archive in {Path.home()}, "
        "or give the tool's path in Settings > Options > Processing > Providers > MapLabel.")


def run(program: str, arguments: List[str], folder: Path, feedback: QgsProcessingFeedback) -> None:
    """Returns when the tool has finished, or when it has been stopped because the user cancelled."""
    try:
        process = subprocess.Popen(
            [program, *arguments], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE, encoding="utf-8", errors="replace", creationflags=NO_CONSOLE,
            start_new_session=not IS_WINDOWS)
    except OSError as error:
        raise QgsProcessingException(f"Could not start {program}: {error.strerror}.") from error

    with process:
        lines: "queue.Queue[Optional[str]]" = queue.Queue()
        reader = threading.Thread(target=_read, args=(process.stderr, lines))
        reader.start()
        messages = _follow(lines, feedback)
        if feedback.isCanceled():
            _stop(process.pid)
        reader.join()

    if feedback.isCanceled():
        return
    if process.returncode != 0:
        raise QgsProcessingException("\n".join(messages) or f"maplabel ended with code {process.returncode}.")


def _places(chosen: Optional[str]) -> List[Path]:
    """Where the program may be, without its ending. An archive holds it as maplabel/maplabel."""
    # A desktop program often lacks the shell's PATH, so the folder of .NET's tools is tried too.
    home = Path.home()
    folders = [Path(folder) for folder in os.get_exec_path() if folder] + [home / ".dotnet" / "tools"]
    if chosen:
        given = Path(chosen)
        on_path = [folder / given for folder in folders] if given.name == chosen else []
        return [given, given / NAME, given / NAME / NAME, *on_path]

    # Windows's "Extract All" adds a folder that is named after the archive.
    extracted = sorted(home.glob(f"{NAME}-[0-9]*/{NAME}"), key=_version_of, reverse=True)
    return [folder / NAME for folder in [*folders, home / NAME, *extracted]]


def _version_of(extracted: Path) -> List[int]:
    return [int(number) for number in re.findall(r"[0-9]+", extracted.parent.name)]


def _behind_shim(path: Path) -> Path:
    if path.suffix.lower() != ".cmd":
        return path
    target = SHIM_TARGET.search(path.read_text(encoding="utf-8", errors="replace"))
    program = path.parent.joinpath(*target[1].split("\\")) if target else path
    return program if program.is_file() else path


def _stop(process_id: int) -> None:
    """With its children, since the program that we started may be a script that starts the tool."""
    if IS_WINDOWS:
        command = ["taskkill", "/PID", str(process_id), "/T", "/F"]
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, creationflags=NO_CONSOLE)
        return
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process_id, signal.SIGKILL)


def _read(stream: IO[str], lines: "queue.Queue[Optional[str]]") -> None:
    for line in stream:
        lines.put(line.rstrip())
    lines.put(None)


def _follow(lines: "queue.Queue[Optional[str]]", feedback: QgsProcessingFeedback) -> List[str]:
    messages: List[str] = []
    while not feedback.isCanceled():
        try:
            line = lines.get(timeout=CANCEL_POLL_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            break

        progress = PROGRESS.fullmatch(line)
        if progress:
            feedback.setProgress(int(progress[1]))
        else:
            messages.append(line)
    return messages
