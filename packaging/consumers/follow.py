"""Prints a message whenever a version is published. packaging/install-test runs it."""

import msgd

client = msgd.Client()
seen = client.version
while True:
    print(client.format("ORD_LATE", 7), flush=True)
    seen = client.wait(seen) or seen
