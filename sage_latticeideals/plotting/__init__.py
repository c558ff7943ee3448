"""
All drawing: one module for each kind of picture, with the colours and options in ``style``.

The functions take plain arrays and lists that the caller has checked. They use floating point, and
no result depends on them. Sage's plotting is slow to load, so a caller imports a module of this
folder only when it is about to draw.
"""
