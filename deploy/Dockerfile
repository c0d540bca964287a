# From the root of the repository: docker build --file deploy/Dockerfile --tag argus .

FROM rust:1.95-bookworm AS build
WORKDIR /argus
COPY . .
RUN scripts/in-build-env cargo build --locked --release --workspace --bin argus --bin argus-node

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates libssl3 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10000 --create-home --home-dir /data argus
COPY --from=build /argus/target/release/argus-node /argus/target/release/argus /usr/local/bin/
USER argus
WORKDIR /data
VOLUME /data
# Peers, JSON-RPC and metrics. Each stays on loopback until a flag opens it.
EXPOSE 30333 9944 9615
ENTRYPOINT ["argus-node"]
