FROM python:3.12-slim

COPY . /src
RUN apt-get update && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fonts-dejavu-core fonts-noto-color-emoji fonts-wqy-microhei \
    && rm -r /var/lib/apt/lists/* \
    && pip install --no-cache-dir '/src[postgres,pdf]' && rm -r /src \
    && useradd --create-home --home-dir /data pairpanel

USER pairpanel
WORKDIR /data
ENTRYPOINT ["pairpanel"]
CMD ["run"]
