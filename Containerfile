# podman build -t brpsim .
# podman run --rm -v "$PWD:/data" brpsim init synthetic-record
FROM debian:12-slim AS build
COPY . /source
RUN /source/tools/setup/install.sh python && /source/tools/packaging/portable.py /portable
RUN mkdir /opt/brpsim && tar xf /portable/*.tar.gz -C /opt/brpsim --strip-components=1

FROM debian:12-slim
COPY --from=build /opt/brpsim /opt/brpsim
WORKDIR /data
ENTRYPOINT ["/opt/brpsim/brpsim"]
