"""Opens the port before anything else, so that a mistake in the address is told at once."""

import ipaddress
import os
import socket

from heatkpi.errors import InputError
from heatkpi.wording import quoted


def listener(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        mend = "Give --host an address of this computer, such as 127.0.0.1."
        raise InputError(f"there is no host {quoted(host)}", mend) from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    try:
        opened = socket.create_server(address, family=family)
    except OSError as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {os.strerror(error.errno or 0)}",
            "Choose another port with --port, or 0 for a free one. "
            "--host must be an address of this computer.",
        ) from None
    # Or else each answer's body waits some 40 ms for its head to be acknowledged.
    opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return opened


def is_loopback(opened: socket.socket) -> bool:
    return ipaddress.ip_address(opened.getsockname()[0]).is_loopback


def url_of(opened: socket.socket) -> str:
    host, port, *_ = opened.getsockname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
