"""An Azurite of its own, and just enough of Azure Storage's REST API to upload a blob and to dump the account."""
import base64
import hmac
import json
import subprocess
import urllib.parse
import urllib.request
from email.utils import formatdate
from xml.etree import ElementTree

# The emulator's published account, which is no secret.
NAME = "devstoreaccount1"
KEY = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw=="
SERVICES = ["blob", "queue", "table"]


class Account:
    def __init__(self, azurite):
        command = ["node", azurite, "--inMemoryPersistence", "--silent", "--disableTelemetry", "--skipApiVersionCheck"]
        for service in SERVICES:
            command += [f"--{service}Host", "127.0.0.1", f"--{service}Port", "0"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        addresses = (line.split()[-1] for line in self.process.stdout if "listening at" in line)
        self.endpoints = {service: f"{next(addresses)}/{NAME}" for service in SERVICES}
        endpoints = ";".join(f"{service.title()}Endpoint={url}" for service, url in self.endpoints.items())
        self.connection = f"DefaultEndpointsProtocol=http;AccountName={NAME};AccountKey={KEY};{endpoints}"

    def upload(self, name, content):
        headers = {"x-ms-blob-type": "BlockBlob", "Content-Type": "application/octet-stream"}
        self.send("blob", f"uploads/{name}", method="PUT", body=content, headers=headers)

    def dump(self):
        return {
            "containers": {name: self.blobs(name) for name in self.names("blob")},
            "queues": {name: self.messages(name) for name in self.names("queue")},
            "tables": {table["TableName"]: self.rows(table["TableName"]) for table in self.rows("Tables")},
        }

    def names(self, service):
        return [name.text for name in self.xml(service, "", comp="list").iter("Name")]

    def blobs(self, container):
        blobs = []
        for blob in self.xml("blob", container, restype="container", comp="list").iter("Blob"):
            name = blob.findtext("Name")
            content, headers = self.send("blob", f"{container}/{name}")
            blobs.append({
                "name": name,
                "etag": headers["ETag"].strip('"'),
                "contentType": headers["Content-Type"],
                "base64": base64.b64encode(content).decode(),
            })
        return blobs

    def messages(self, queue):
        messages = []
        while page := list(self.xml("queue", f"{queue}/messages", numofmessages=32, visibilitytimeout=600).iter("MessageText")):
            messages += [message.text for message in page]
        return messages

    def rows(self, table):
        rows, position = [], {}
        path = table if table == "Tables" else f"{table}()"
        while True:
            body, headers = self.send("table", path, position, headers={"Accept": "application/json;odata=minimalmetadata"})
            rows += json.loads(body)["value"]
            position = {key: headers[f"x-ms-continuation-{key}"] for key in ["NextPartitionKey", "NextRowKey"]}
            if not position["NextPartitionKey"]:
                return [{key: value for key, value in row.items() if key != "odata.etag"} for row in rows]

    def xml(self, service, path, **query):
        return ElementTree.fromstring(self.send(service, path, query)[0])

    def send(self, service, path, query=None, method="GET", body=None, headers=None):
        query = query or {}
        headers = {**(headers or {}), "x-ms-date": formatdate(usegmt=True), "x-ms-version": "2021-08-06"}
        resource = f"/{NAME}/{NAME}/{path}"
        if service == "table":
            scheme, signed = "SharedKeyLite", [headers["x-ms-date"], resource]
        else:
            standard = ["", "", str(len(body)) if body else "", "", headers.get("Content-Type", ""), "", "", "", "", "", ""]
            custom = [f"{name}:{value}" for name, value in sorted(headers.items()) if name.startswith("x-ms-")]
            parameters = [f"{name}:{value}" for name, value in sorted(query.items())]
            scheme, signed = "SharedKey", [method, *standard, *custom, resource, *parameters]
        signature = hmac.digest(base64.b64decode(KEY), "\n".join(signed).encode(), "sha256")
        headers["Authorization"] = f"{scheme} {NAME}:{base64.b64encode(signature).decode()}"
        url = f"{self.endpoints[service]}/{path}?{urllib.parse.urlencode(query)}"
        with urllib.request.urlopen(urllib.request.Request(url, body, headers, method=method)) as response:
            return response.read(), response.headers
