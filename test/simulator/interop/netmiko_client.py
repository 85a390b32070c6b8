"""Configures and saves through Netmiko's own NetIron driver. Arguments: the port on loopback, then the lines."""

import os
import sys

from netmiko import ConnectHandler

port, *lines = sys.argv[1:]
with ConnectHandler(
    device_type="extreme_netiron",
    host="127.0.0.1",
    port=int(port),
    username=os.environ["NETIRON_USERNAME"],
    password=os.environ["NETIRON_PASSWORD"],
    secret=os.environ["NETIRON_ENABLE_PASSWORD"],
    # The defaults are too short for a loaded machine.
    conn_timeout=120,
    auth_timeout=120,
    banner_timeout=120,
    read_timeout_override=120,
) as router:
    router.enable()
    print(router.send_config_set(lines))
    print(router.save_config())
