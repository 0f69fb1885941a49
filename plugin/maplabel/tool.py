"""Finds and runs the installed tool."""
import queue
import re
import shutil
import subprocess
import threading
from pathlib import Path
from typing import IO, List, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PATH_SETTING = "MAPLABEL_TOOL"
PROGRESS = re.compile(r"progress: (\d+) (.*)")
CANCEL_POLL_SECONDS = 0.1


def find() -> str:
    chosen = ProcessingConfig.getSetting(PATH_SETTING)

    # A desktop program often lacks the shell's PATH, so the folder of .NET's tools is tried too.
    places = [chosen] if chosen else ["maplabel", str(Path.home() / ".dotnet" / "tools" / "maplabel")]
    for place in places:
        found = shutil.which(place)
        if found:
            return found

    raise QgsProcessingException(
        f"The tool {places[0]} was not found. Install it, or give its path in Settings > Options > Processing > Providers > MapLabel.")


def run(command: List[str], feedback: QgsProcessingFeedback) -> None:
    """Returns when the tool has finished, or when it has been stopped because the user cancelled."""
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", creationflags=no_console) as process:
        lines: "queue.Queue[Optional[str]]" = queue.Queue()
        reader = threading.Thread(target=_read, args=(process.stderr, lines))
        reader.start()
        messages = _follow(lines, feedback)
        if feedback.isCanceled():
            process.terminate()
        reader.join()

    if feedback.isCanceled():
        return
    if process.returncode != 0:
        raise QgsProcessingException("\n".join(messages) or f"maplabel ended with code {process.returncode}.")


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
