# From the root of the repository: docker build --file deploy/Dockerfile --tag argus .

FROM rust:1.95-bookworm AS build
WORKDIR /argus
COPY . .
RUN archive=$(scripts/in-build-env scripts/dist release) \
    && mkdir /unpacked \
    && tar --extract --file "$archive" --directory /unpacked --strip-components 1

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates libssl3 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10000 --user-group --create-home --home-dir /data argus
COPY --from=build /unpacked/bin/ /usr/local/bin/
USER argus
WORKDIR /data
VOLUME /data
# Peers, JSON-RPC and metrics. Each stays on loopback until a flag opens it.
EXPOSE 30333 9944 9615
ENTRYPOINT ["argus-node"]
