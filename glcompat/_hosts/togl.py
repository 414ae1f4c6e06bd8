"""Togl widgets. Togl makes its context in C, so we lay one of ours over the same window and keep that one current."""

from __future__ import annotations

from types import ModuleType
from typing import Any

from glcompat._context import session
from glcompat._hosts import glx
from glcompat._hosts.hooks import Function, around, flush_before, frame_ended
from glcompat._hosts.request import warn_refused

_CALLBACK_OPTIONS = ("create", "display", "reshape", "timer")  # with their -command and -proc forms

_widgets: dict[Any, glx.Context] = {}

# Tcl, not Python, stands in for the widget's command, so that its results and errors reach the program unchanged.
_WRAP_COMMAND = """{widget before after} {
    rename $widget $widget#togl
    interp alias {} $widget {} apply {{togl before after args} {
        $before [lindex $args 0]
        try {$togl {*}$args} finally {$after [lindex $args 0]}
    }} $widget#togl $before $after
    trace add command $widget#togl delete [list apply {{widget args} {rename $widget {}}} $widget]
}"""


def hook(tkinter: ModuleType) -> None:
    """Of tkinter itself, since many programs load a Togl of their own."""
    around(tkinter.BaseWidget, "__init__", _create_widget)
    flush_before(tkinter.Misc, "update", "update_idletasks")


def batch_redrawing(widget_class: type | None) -> None:
    """Programs' own classes are mostly copies of PyOpenGL's, and keep its name for drawing a frame."""
    if not hasattr(getattr(widget_class, "tkRedraw", None), "__wrapped__"):
        around(widget_class, "tkRedraw", _redraw)


def _redraw(original: Function, widget: Any, /, *arguments: Any, **options: Any) -> Any:
    """Batch while a frame is drawn, since no window event is handled then."""
    if widget not in _widgets:
        return original(widget, *arguments, **options)
    _set_batching(widget, True)
    try:
        return original(widget, *arguments, **options)
    finally:
        _set_batching(widget, False)


def _set_batching(widget: Any, batch: bool) -> None:
    session.flush()
    if context := _widgets.get(widget):
        context.make_current()
        session.host_context(batch)


def destroy_with(widget: Any, context: glx.Context, token: Any) -> None:
    def destroy() -> None:
        session.flush()
        session.forget(token)
        _widgets.pop(widget, None)
        context.destroy()

    _bind_first(widget, "<Destroy>", destroy)


def _bind_first(widget: Any, event: str, handler: Function) -> None:
    """Bind under a tag of our own, which the program's bindings cannot replace."""
    tag = f"glcompat{widget}"
    if tag not in widget.bindtags():
        widget.bindtags((tag, *widget.bindtags()))
    widget.tk.call("bind", tag, event, widget.register(handler))


def _create_widget(
    original: Function, widget: Any, master: Any, widgetName: str, cnf: Any = None, kw: Any = None, extra: Any = ()
) -> None:
    if widgetName != "togl":
        original(widget, master, widgetName, {} if cnf is None else cnf, kw or {}, extra)
        return
    options = {name: value for name, value in {**(cnf or {}), **(kw or {})}.items() if not name.startswith("accum")}
    session.flush()
    glx.require_driver("Togl")
    original(widget, master, widgetName, {}, options, extra)
    if any(name.startswith(_CALLBACK_OPTIONS) for name in options):
        warn_refused("Togl", "to a widget that draws from Togl's own callbacks")
    elif context := _overlay_context(widget, options):
        _adopt(widget, context)
    else:
        warn_refused("Togl")


def _overlay_context(widget: Any, options: dict[str, Any]) -> glx.Context | None:
    widget.tk.call(widget._w, "makecurrent")
    legacy = glx.current()
    ident = options.get("sharelist") or options.get("sharecontext")
    share = next((context.handle for other, context in _widgets.items() if ident in (other["ident"], other._w)), None)
    return legacy and glx.create_like(legacy, int(widget.winfo_visualid(), 16), share)


def _adopt(widget: Any, context: glx.Context) -> None:
    from OpenGL import GL

    _widgets[widget] = context
    batch_redrawing(type(widget))
    # Togl switches to its own context on window events, unannounced, so outside `_redraw` nothing may be pending.
    destroy_with(widget, context, session.host_context(batch=False))

    def before_command(name: str) -> None:
        if name == "swapbuffers":
            frame_ended()
        else:
            session.flush()

    def after_command(name: str) -> None:
        if name in ("makecurrent", "configure", "config", "render"):
            context.make_current()

    def resized() -> None:
        context.make_current()
        GL.glViewport(0, 0, widget.winfo_width(), widget.winfo_height())

    widget.tk.call("apply", _WRAP_COMMAND, widget._w, widget.register(before_command), widget.register(after_command))
    _bind_first(widget, "<Configure>", resized)
    GL.glViewport(0, 0, widget.winfo_reqwidth(), widget.winfo_reqheight())
