"""The marc-render command. This module imports nothing, so that Ctrl-C is heeded from the start."""


def main() -> None:
    try:
        from renderer.cli import signals

        signals.quit_on_signals()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    from renderer.cli.status import exit_status

    with signals.unwinding_on_signals():
        raise SystemExit(exit_status())
