"""Kills a release's service in the middle of its work, and dumps its storage account: service.py MAPLABEL AZURITE_JS FIXTURES"""
import base64
import gzip
import json
import re
import sys
import time
from pathlib import Path

import maplibre
import model
from account import Account
from serve import Serve, wait_for

# The dead worker's messages can be read once their 30 s of invisibility have passed.
SECONDS_UNTIL_VISIBLE = 35

# Each answer is a blob, so few questions keep the account small.
QUESTIONS = "20"

tool, azurite, fixtures = (Path(argument).resolve() for argument in sys.argv[1:])
given, written = fixtures / "given", fixtures / "written"


def upload(folder, file, content):
    account.upload(f"{folder}/maplabel.json", (given / "maplabel.json").read_bytes())
    account.upload(f"{folder}/{file}", content)
    return serve.job_of(f"{folder}/{file}")


def end_jobs():
    canceled = serve.post(given / "survey.csv", "crs=pixels&llm=none")
    serve.call(f"maps/{canceled}", "DELETE")
    jobs = {
        "canceled": canceled,
        "completed": serve.post(given / "towns.geojson", "zoom=10&guidelines=none&formats=geojson"),
        "completedWebMap": serve.post(given / "county.geojson", "zoom=9-10&llm=none"),
        "completedUpload": upload("done", "lots.geojson", (given / "lots.geojson").read_bytes()),
        "failedUpload": upload("broken", "cut-off.geojson", (given / "towns.geojson").read_bytes()[:100]),
    }
    return {role: serve.end_of(job) for role, job in jobs.items()}


def interrupt_jobs():
    sheet = upload("half", "survey.csv", (given / "survey.csv").read_bytes())
    web_map = serve.post(given / "county.geojson", "zoom=8-14")
    wait_for(lambda: len(model.stalled) == 2 and serve.solved_tiles(sheet) and serve.solved_tiles(web_map))
    accepted = serve.post(given / "lots.geojson", "crs=pixels&formats=geojson&llm=none")
    jobs = {"halfSheet": sheet, "halfWebMap": web_map, "accepted": accepted}
    views = {role: serve.call(f"maps/{job}") for role, job in jobs.items()}
    serve.process.kill()
    return views


def leave_out_maplibre(dump):
    for blob in dump["containers"]["jobs"]:
        if maplibre.is_part(blob["name"]):
            blob["base64"] = base64.b64encode(maplibre.PLACEHOLDER).decode()


def release_leases(dump):
    """A lease names the host, and its end would lie in the future for a machine whose clock is behind."""
    for lease in dump["tables"]["maplabelPartitions"]:
        lease.update(CurrentOwner="dead-worker", ExpiresAt="2000-01-01T00:00:00Z")


def check(dump, jobs):
    for role in ["halfSheet", "halfWebMap"]:
        assert 0 < jobs[role]["tiles"]["done"] < jobs[role]["tiles"]["total"], f"{role} was not half done."
    assert not jobs["accepted"]["ended"], "The last job had ended, so try again."
    # Packages call their source folder /_/, which names no machine.
    assert not re.search(r" in (?!/_/)\S+\.cs:line", json.dumps(dump)), "A stack trace has paths. Publish with -p:DebugType=none."


options = ["--tiles-in-flight", "4", "--llm-budget", QUESTIONS, *model.start()]
account = Account(azurite)
try:
    serve = Serve(tool, "--storage", account.connection, *options)
    try:
        jobs = end_jobs() | interrupt_jobs()
    finally:
        serve.process.kill()
    time.sleep(SECONDS_UNTIL_VISIBLE)
    dump = account.dump()
finally:
    account.process.kill()

release_leases(dump)
leave_out_maplibre(dump)
check(dump, jobs)
(written / "jobs.json").write_text(json.dumps(jobs, indent=2) + "\n")
(written / "account.json.gz").write_bytes(gzip.compress(json.dumps(dump, indent=1).encode(), mtime=0))
