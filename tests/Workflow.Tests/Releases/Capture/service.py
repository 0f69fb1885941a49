"""Kills a release's service in the middle of its work, and dumps its storage account: service.py MAPLABEL AZURITE_JS FIXTURES"""
import gzip
import json
import re
import sys
import time
from pathlib import Path

import model
from account import Account
from serve import Serve, wait_for

# The dead worker's messages can be read once their 30 s of invisibility have passed.
SECONDS_UNTIL_VISIBLE = 35
TILES_BEFORE_KILL = 3

tool, azurite, fixtures = (Path(argument).resolve() for argument in sys.argv[1:])
given, written = fixtures / "given", fixtures / "written"


def upload(folder, file, content):
    account.upload(f"{folder}/maplabel.json", (given / "maplabel.json").read_bytes())
    account.upload(f"{folder}/{file}", content)
    return serve.job_of(f"{folder}/{file}")


def end_jobs():
    canceled = serve.post(given / "survey.geojson", "crs=pixels&llm=none")
    serve.call(f"maps/{canceled}", "DELETE")
    jobs = {
        "canceled": canceled,
        "completed": serve.post(given / "towns.geojson", "zoom=10&guidelines=none&formats=geojson"),
        "completedUpload": upload("done", "lots.geojson", (given / "lots.geojson").read_bytes()),
        "failedUpload": upload("broken", "cut-off.geojson", (given / "towns.geojson").read_bytes()[:100]),
    }
    return {role: serve.end_of(job) for role, job in jobs.items()}


def interrupt_jobs():
    inline = upload("half", "villages.csv", (given / "villages.csv").read_bytes())
    batch = serve.post(given / "survey.geojson", "crs=pixels&tile-size=256&formats=geojson&llm=none")
    wait_for(lambda: min(serve.solved_tiles(batch), serve.solved_tiles(inline)) >= TILES_BEFORE_KILL)
    accepted = serve.post(given / "lots.geojson", "crs=pixels&formats=geojson&llm=none")
    jobs = {"inBatch": batch, "inInlineRound": inline, "accepted": accepted}
    views = {role: serve.call(f"maps/{job}") for role, job in jobs.items()}
    serve.process.kill()
    return views


def release_leases(dump):
    """A lease names the host, and its end would lie in the future for a machine whose clock is behind."""
    for lease in dump["tables"]["maplabelPartitions"]:
        lease.update(CurrentOwner="dead-worker", ExpiresAt="2000-01-01T00:00:00Z")


def check(dump, jobs):
    running = [row for row in dump["tables"]["maplabelInstances"] if row["RuntimeStatus"] == "Running"]
    batches = {row["PartitionKey"] for row in running if row["Name"].startswith("LabelBatch")}
    assert any(row.get("ParentInstanceId") in batches for row in running), "No batch had a tile in flight, so try again."
    for role in ["inBatch", "inInlineRound"]:
        assert 0 < jobs[role]["tiles"]["done"] < jobs[role]["tiles"]["total"], f"{role} was not half done, so try again."
    # Packages call their source folder /_/, which names no machine.
    assert not re.search(r" in (?!/_/)\S+\.cs:line", json.dumps(dump)), "A stack trace has paths. Publish with -p:DebugType=none."


model.start()
account = Account(azurite)
try:
    serve = Serve(tool, "--storage", account.connection, "--tiles-in-flight", "4", *model.OPTIONS)
    try:
        jobs = end_jobs() | interrupt_jobs()
    finally:
        serve.process.kill()
    time.sleep(SECONDS_UNTIL_VISIBLE)
    dump = account.dump()
finally:
    account.process.kill()

release_leases(dump)
check(dump, jobs)
(written / "jobs.json").write_text(json.dumps(jobs, indent=2) + "\n")
(written / "account.json.gz").write_bytes(gzip.compress(json.dumps(dump, indent=1).encode(), mtime=0))
