"""A stand-in for a hosted language model, which gives every question the same answer."""
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

# An answer is stored under its model's address, so the tests use this port too.
PORT = 18431
OPTIONS = ["--llm", f"http://127.0.0.1:{PORT}/v1", "--llm-model", "stand-in"]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        below_left = {"role": "assistant", "content": '{"x": 70, "y": 115}'}
        choice = {"index": 0, "message": below_left, "finish_reason": "stop"}
        usage = {"prompt_tokens": 10, "completion_tokens": 1, "total_tokens": 11}
        body = json.dumps({"choices": [choice], "usage": usage}).encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def start():
    server = ThreadingHTTPServer(("127.0.0.1", PORT), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
