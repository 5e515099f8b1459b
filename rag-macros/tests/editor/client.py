"""Just enough of a client to ask rust-analyzer about one file."""

import json
import subprocess
from pathlib import Path
from typing import Any


class Client:
    def __init__(self, command: str, project: dict[str, Any], file: Path) -> None:
        self.uri, self.text, self.last_id = file.as_uri(), file.read_text(), 0
        self.server = subprocess.Popen([command], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        options = {
            "linkedProjects": [project],
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            "diagnostics": {"enable": False},
        }
        capabilities = {"experimental": {"serverStatusNotification": True}}
        root = file.parent.as_uri()
        self.request("initialize", rootUri=root, capabilities=capabilities, initializationOptions=options)
        self.send(method="initialized", params={})
        while not (status := self.receive().get("params", {})).get("quiescent"):
            pass
        assert status["health"] != "error", status
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": self.text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})

    def close(self) -> None:
        self.request("shutdown")
        self.send(method="exit")
        self.server.wait()

    def send(self, **message: Any) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> dict[str, Any]:
        assert self.server.stdout
        header = self.server.stdout.readline()
        assert header, "rust-analyzer has ended"
        self.server.stdout.readline()
        return json.loads(self.server.stdout.read(int(header.split(b":")[1])))

    def request(self, method: str, **params: Any) -> Any:
        content_modified = -32801
        while True:
            self.last_id += 1
            self.send(id=self.last_id, method=method, params=params or None)
            while "method" in (answer := self.receive()) or answer["id"] != self.last_id:
                pass
            if answer.get("error", {}).get("code") != content_modified:
                assert "error" not in answer, answer
                return answer.get("result")

    def position(self, context: str) -> dict[str, int]:
        """The place of the `|` in a piece of the text."""
        offset = self.text.index(context.replace("|", "")) + context.index("|")
        *earlier, line = self.text[:offset].split("\n")
        return {"line": len(earlier), "character": len(line)}

    def ask(self, feature: str, context: str, /, **more: Any) -> Any:
        place = {"textDocument": {"uri": self.uri}, "position": self.position(context)}
        return self.request(f"textDocument/{feature}", **place, **more)
