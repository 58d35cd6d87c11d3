"""Uvicorn's faster HTTP parser, with the limit on headers that only its slower one has."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_MOST_HEADER_BYTES = 64 * 1024


class LimitedHeaders(HttpToolsProtocol):
    """Refuses a request whose path or headers never end, which would fill the memory."""

    _unfinished_bytes = 0

    def data_received(self, data: bytes) -> None:
        """Parse the bytes, and answer 400 once the path and headers pass the limit."""
        self._unfinished_bytes += len(data)
        super().data_received(data)
        if self._unfinished_bytes > _MOST_HEADER_BYTES and not self.transport.is_closing():
            self.send_400_response("The request's headers are too long.")

    def on_headers_complete(self) -> None:
        """Count unfinished bytes from zero again, since the headers have ended."""
        self._unfinished_bytes = 0
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        """Count unfinished bytes from zero again, since the headers' limit is not for a body."""
        self._unfinished_bytes = 0
        super().on_body(body)
