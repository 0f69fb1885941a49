"""What the map benchmarks share: running a command, and reading what it wrote."""
import json
import os
import subprocess
import time
from pathlib import Path
from typing import Any, NamedTuple

STYLE = Path(__file__).resolve().parent / "style.json"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(*command: str | Path) -> Cost:
    """The whole process's wall time and peak memory."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    messages = process.stderr.read() if process.stderr else b""
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command[0]} failed: {messages.decode()}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1024)


def load(path: str | Path) -> Any:
    return json.loads(Path(path).read_text())


def save(path: Path, value: Any) -> Path:
    path.write_text(json.dumps(value))
    return path


def label_packed(maplabel: str, scene: str | Path, out: Path, *options: str) -> Cost:
    """Labels a scene in pixels edge to edge, as the peers do."""
    return run(maplabel, "label", scene, "--crs", "pixels", "--style", STYLE, "--guidelines", "none",
               "--formats", "geojson", "--out", out, *options)
