"""A stand-in for a hosted language model, which gives every question the same answer."""
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

# An answer is stored under its model's address, so a test that reads stored answers uses this port too.
PORT_OF_STORED_ANSWERS = 18431

# A question about this place is never answered, which holds its job half done.
STALLING_NAME = b"Slowbridge"
stalled = []


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        question = self.rfile.read(int(self.headers["Content-Length"]))
        if STALLING_NAME in question:
            stalled.append(question)
            threading.Event().wait()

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


def start(port=0):
    """Returns the options that make a release ask it."""
    server = ThreadingHTTPServer(("127.0.0.1", port), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return ["--llm", f"http://127.0.0.1:{server.server_port}/v1", "--llm-model", "stand-in"]
