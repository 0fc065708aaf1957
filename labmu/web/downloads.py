"""HTTP responses that download a file."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def download(content: bytes | memoryview, filename: str, content_type: str) -> HttpResponse:
    """A file to save. It is never shown as a page of this site, whatever it holds."""
    disposition = content_disposition_header(as_attachment=True, filename=filename) or "attachment"
    return HttpResponse(
        bytes(content), content_type=content_type, headers={"Content-Disposition": disposition}
    )
