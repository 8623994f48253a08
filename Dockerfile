FROM python:3.12-slim

COPY . /src
RUN pip install --no-cache-dir '/src[postgres]' && rm -r /src \
    && useradd --create-home --home-dir /data pairpanel

USER pairpanel
WORKDIR /data
VOLUME /data
ENTRYPOINT ["pairpanel"]
CMD ["run"]
