"""A chat server on the loopback address, in OpenAI's form, that answers from recorded replies."""
import json
import re
import threading
import unicodedata
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Iterator, Optional

POSITION = '{"x": 100, "y": 100}'
NO_REPLY = "{}"


class Recording:
    """One house's replies. `missing` gathers the keys of the questions that had none."""

    def __init__(self, replies: Path, prompts: Optional[Path]) -> None:
        self._replies = replies
        self._prompts = prompts
        self.missing: set[str] = set()

    def answer(self, messages: list[dict[str, Any]]) -> str:
        key = key_of(next(text_of(message) for message in reversed(messages) if message["role"] == "user"))
        if key is None:
            return POSITION
        reply = self._replies / f"{key}.json"
        if reply.exists():
            return reply.read_bytes().decode("utf-8")
        self.missing.add(key)
        if self._prompts:
            self._prompts.mkdir(parents=True, exist_ok=True)
            prompt = "\n\n".join(f"=== {message['role']} ===\n{text_of(message)}" for message in messages)
            (self._prompts / f"{key}.txt").write_text(prompt + "\n", encoding="utf-8")
        return NO_REPLY


def text_of(message: dict[str, Any]) -> str:
    content = message["content"]
    return content if isinstance(content, str) else "".join(part["text"] for part in content)


def key_of(question: str) -> Optional[str]:
    """The slug of the section's title, with the number of a repeated try. A request for a position has none."""
    section = re.match(r'Section: (".*")\s*$', question.partition("\n")[0])
    if not section:
        return None
    title = unicodedata.normalize("NFKD", json.loads(section[1])).encode("ascii", "ignore").decode()
    slug = "-".join(re.findall("[a-z0-9]+", title.lower())) or "untitled"
    attempt = re.search(r"^Try: (\d+)\s*$", question, re.MULTILINE)
    return f"{slug}-{attempt[1]}" if attempt and int(attempt[1]) > 1 else slug


@contextmanager
def serving(recording: Recording) -> Iterator[str]:
    """Gives the base URL."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            request = json.loads(self.read_body())
            message = {"role": "assistant", "content": recording.answer(request["messages"])}
            choice = {"index": 0, "finish_reason": "stop", "message": message}
            body = json.dumps({"id": "replay", "created": 0, "model": "replay", "choices": [choice]}).encode()
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def read_body(self) -> bytes:
            if "Content-Length" in self.headers:
                return self.rfile.read(int(self.headers["Content-Length"]))
            body = b""
            while size := int(self.rfile.readline(), 16):
                body += self.rfile.read(size)
                self.rfile.readline()
            self.rfile.readline()
            return body

        def log_message(self, *_: Any) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/v1"
        finally:
            server.shutdown()
