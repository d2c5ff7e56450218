# make deb && docker build -t msgd:local -f packaging/kubernetes/Dockerfile target/deb
# The base needs a C library at least as new as that of the host that built the package.
FROM debian:stable-slim
COPY msgd_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/msgd_*.deb \
    && rm -rf /tmp/msgd_*.deb /var/lib/apt/lists/*
ENTRYPOINT ["/usr/bin/msgd"]
