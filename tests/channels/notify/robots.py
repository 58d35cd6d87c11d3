"""A stand-in for the group robots, on loopback."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.calls.append((self.path, body))
        words = body.get("text", {}).get("content") or body.get("content", {}).get("text")
        self.server.texts.append(words)
        if self.server.refuses(json.dumps(body, ensure_ascii=False)):
            self._reply(*self.server.refusal)
            return
        self.server.taken.append(words)
        self._reply(*self.server.reply)

    def do_GET(self):
        self._reply(200, "<p>Please sign in</p>")

    def _reply(self, status, body):
        self.send_response(status)
        self.send_header("Location", "/sign-in")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_arguments):
        pass


@contextmanager
def robots_for(ward):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.calls, server.texts, server.reply = [], [], (200, {"errcode": 0})
        server.taken, server.refuses = [], lambda _body: False
        server.refusal = (200, {"errcode": 430102})
        server.host = f"127.0.0.1:{server.server_port}"
        server.url = f"http://{server.host}"
        ward.restart(**{f"{name}_api_url": server.url for name in ("wecom", "dingtalk", "feishu")})
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
