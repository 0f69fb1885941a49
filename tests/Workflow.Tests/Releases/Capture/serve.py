"""A running `maplabel serve`, with a client for it."""
import json
import subprocess
import threading
import time
import urllib.request


def wait_for(find):
    deadline = time.monotonic() + 300
    while not (found := find()):
        assert time.monotonic() < deadline, "The service never got that far."
        time.sleep(0.05)
    return found


class Serve:
    def __init__(self, tool, *options):
        self.process = subprocess.Popen([tool, "serve", "--urls", "http://127.0.0.1:0", *options], stderr=subprocess.PIPE, text=True)
        self.url = next(line.split()[-1] for line in self.process.stderr if line.startswith("Listening on "))
        self.events = []
        threading.Thread(target=self.read_log, daemon=True).start()

    def read_log(self):
        for line in self.process.stderr:
            if line.startswith("{"):
                self.events.append(json.loads(line).get("State", {}))

    def call(self, path, method="GET", body=None):
        with urllib.request.urlopen(urllib.request.Request(f"{self.url}/api/{path}", body, method=method)) as response:
            return json.loads(response.read() or "null")

    def post(self, file, query):
        return self.call(f"maps?name={file.name}&{query}", "POST", file.read_bytes())["id"]

    def job_of(self, name):
        return wait_for(lambda: next((event["JobId"] for event in self.events if event.get("Name") == name), None))

    def end_of(self, job):
        wait_for(lambda: self.call(f"maps/{job}")["ended"])
        return self.call(f"maps/{job}")

    def solved_tiles(self, job):
        return self.call(f"maps/{job}")["tiles"]["done"]
