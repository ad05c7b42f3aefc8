"""pygls's JSON-RPC, with the types of LSP.

pygls's own language server is not used. It keeps a copy of each document, which it splits into
lines on every key, and at characters where editors do not.
"""

from concurrent.futures import Future
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import JsonRPCProtocol

from enface.lsp.messages import ACTIVITY, SOURCE, ActivityNotification, SourceRequest

_OWN_TYPES: dict[str, type[Any]] = {SOURCE: SourceRequest, ACTIVITY: ActivityNotification}


class Protocol(JsonRPCProtocol):
    def get_message_type(self, method: str) -> type[Any] | None:
        return _OWN_TYPES.get(method) or types.METHOD_TO_TYPES.get(method, [None])[0]

    def get_result_type(self, method: str) -> type[Any] | None:
        return types.METHOD_TO_TYPES.get(method, [None, None])[1]

    def _send_handler_result(self, future: Future[Any], *, msg_id: int | str) -> None:
        """A handler may return a future, and the requests after it are answered meanwhile."""
        send = super()._send_handler_result
        answer = None if future.cancelled() or future.exception() else future.result()
        if isinstance(answer, Future):
            answer.add_done_callback(lambda done: send(done, msg_id=msg_id))
        else:
            send(future, msg_id=msg_id)

    def structure_message(self, data: dict[str, Any]) -> Any:
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            # pygls drops a malformed request, and its sender would wait for ever.
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=error.to_response_error())
            raise
