"""Mock providers with OpenAI's chat API, on a loopback port of their own."""

import asyncio
import json
import os

os.environ["LITELLM_LOCAL_MODEL_COST_MAP"] = "True"

import litellm

litellm.telemetry = False
litellm.suppress_debug_info = True

USAGE = {"prompt_tokens": 10, "completion_tokens": 5, "total_tokens": 15}
BASE = {"id": "mock", "created": 0, "model": "mock"}


class Providers:
    """`answer(name)` is awaited for each call, and gives its status. The provider "stalls" never ends its stream."""

    def __init__(self, answer):
        self.answer, self.calls, self.links = answer, [], set()

    async def __aenter__(self):
        self.server = await asyncio.start_server(self.serve, "127.0.0.1", 0)
        return self

    async def __aexit__(self, *error):
        self.server.close()
        for link in self.links:
            link.close()

    def deployment(self, group, name, **parameters):
        url = f"http://127.0.0.1:{self.server.sockets[0].getsockname()[1]}/{name}"
        prices = {"input_cost_per_token": 0.001, "output_cost_per_token": 0.002}
        return {
            "model_name": group,
            "model_info": {"id": name},
            "litellm_params": {
                "model": "openai/mock",
                "api_base": url,
                "api_key": "none",
                "max_retries": 0,
                **prices,
                **parameters,
            },
        }

    async def serve(self, reader, writer):
        self.links.add(writer)
        try:
            while True:
                head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
                request = json.loads(await reader.readexactly(int(head.split("content-length:")[1].split()[0])))
                name = head.split("/")[1]
                self.calls.append(name)
                status = await self.answer(name)
                rest = "Retry-After: 60\r\n" if status == 429 else ""
                kind, body = reply(status, request.get("stream"))
                head = f"HTTP/1.1 {status} Mock\r\nContent-Type: {kind}\r\n{rest}Content-Length: {len(body)}\r\n\r\n"
                writer.write((head + (body.partition("\n\n")[0] + "\n\n" if name == "stalls" else body)).encode())
        except (asyncio.IncompleteReadError, ConnectionError, asyncio.CancelledError):
            writer.close()


def reply(status, is_stream):
    message = {"role": "assistant", "content": "Hello"}
    if status != 200:
        return "application/json", json.dumps({"error": {"message": "Mock"}})
    if not is_stream:
        return "application/json", json.dumps(
            BASE
            | {
                "object": "chat.completion",
                "usage": USAGE,
                "choices": [{"index": 0, "message": message, "finish_reason": "stop"}],
            }
        )
    chunks = [
        BASE | {"object": "chat.completion.chunk", "choices": [{"index": 0, **choice}], **more}
        for choice, more in [({"delta": message}, {}), ({"delta": {}, "finish_reason": "stop"}, {"usage": USAGE})]
    ]
    return "text/event-stream", "".join(f"data: {data}\n\n" for data in [*map(json.dumps, chunks), "[DONE]"])
