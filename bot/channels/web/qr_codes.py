"""Draws a link as a QR code for a page."""

from markupsafe import Markup


def qr_picture(link: str) -> Markup:
    """Draw a link as a QR code in inline SVG."""
    import segno

    return Markup(segno.make_qr(link, error="m").svg_inline(omitsize=True, light="#fff"))
