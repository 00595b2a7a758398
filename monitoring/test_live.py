"""Runs a fleet and a Prometheus on loopback, and tries every query: python test_live.py LAUNCHER."""

import json
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
import unittest
import urllib.parse
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import yaml

HERE = Path(__file__).resolve().parent
LAUNCHER = sys.argv.pop(1)
GATEWAY_PORT = 9400
PROMETHEUS = "127.0.0.1:9420"
SERVERS = 6
SPRITEFS_PORT = GATEWAY_PORT + 10
TOKEN = "monitoring-0123456789"
VARIABLES = {"$namespace": ".*", "$__rate_interval": "2m", "$__range": "5m"}
ALERTS = yaml.safe_load((HERE / "alerts.yaml").read_text())
SAMPLES = {
    "text/plain": b"".join(b"INFO request %d answered\n" % number for number in range(5000)),
    "application/json": json.dumps([{"id": number, "state": "paid"} for number in range(5000)]).encode(),
    "application/octet-stream": random.Random(1).randbytes(50_000) * 4,
}


def query(expression: str) -> list[Any]:
    url = f"http://{PROMETHEUS}/api/v1/query?{urllib.parse.urlencode({'query': expression})}"
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=10) as answer:
        return list(json.load(answer)["data"]["result"])


def wait_until(what: str, is_so: Callable[[], object]) -> None:
    deadline = time.monotonic() + 150
    while time.monotonic() < deadline:
        with suppress(OSError):
            if is_so():
                return
        time.sleep(0.25)
    raise TimeoutError(f"waited in vain for {what}")


def wait_for_scrapes() -> None:
    fresh = f"count(timestamp(up) > {time.time()} and up == 1) >= {SERVERS + 1}"
    wait_until("a scrape of every server", lambda: query(fresh))


@contextmanager
def running(log: Path, *command: str) -> Iterator[Callable[[str], bool]]:
    """Yields a function that tells whether the process has printed a text, and raises if it has ended."""
    with log.open("wb") as out, subprocess.Popen(command, stdout=out, stderr=out) as process:

        def has_said(text: str) -> bool:
            if process.poll() is not None:
                raise RuntimeError(f"{command[0]} ended:\n{log.read_text()}")
            return text in log.read_text()

        try:
            yield has_said
        finally:
            process.terminate()


def pleat(token: Path, data: bytes, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    command = [LAUNCHER, *arguments, "--server", f"127.0.0.1:{GATEWAY_PORT}", "--token-file", str(token)]
    return subprocess.run(command, input=data, capture_output=True, timeout=60)


def make_calls(token: Path) -> None:
    """Two calls that succeed for each sample, and one that fails."""
    for media_type, data in SAMPLES.items():
        packed = pleat(token, data, "compress", "--type", media_type, "-o", "-")
        assert packed.returncode == 0, packed.stderr
        kept = pleat(token, data, "put", "-", "--as", media_type, "--type", media_type, "--force")
        assert kept.returncode == 0, kept.stderr
    assert pleat(token, packed.stdout[:-100], "decompress", "-o", "-").returncode == 1


def cluster_job() -> dict[str, Any]:
    """The job for Kubernetes, given one pod in place of its discovery, which Debian builds Prometheus without."""
    (job,) = yaml.safe_load((HERE / "prometheus-kubernetes.yaml").read_text())["scrape_configs"]
    del job["kubernetes_sd_configs"]
    pod = {
        "__meta_kubernetes_namespace": "pleat",
        "__meta_kubernetes_pod_name": "pleat-gateway-1",
        "__meta_kubernetes_pod_label_app_kubernetes_io_name": "pleat-gateway",
    }
    ports = [
        {"targets": [f"127.0.0.1:{port}"], "labels": pod | {"__meta_kubernetes_pod_container_port_name": name}}
        for port, name in enumerate(("grpc", "http"), GATEWAY_PORT)
    ]
    return {**job, "job_name": "cluster", "static_configs": ports}


def write_config(path: Path) -> None:
    """The committed settings, with this fleet's ports and a faster scrape."""
    text = (HERE / "prometheus.yaml").read_text()
    config = yaml.safe_load(
        re.sub(r"(?<=127\.0\.0\.1:)\d+", lambda port: str(int(port[0]) - 9000 + GATEWAY_PORT), text)
    )
    config["global"]["scrape_interval"] = "2s"
    config["rule_files"] = [str(HERE / name) for name in config["rule_files"]]
    config["scrape_configs"].append(cluster_job())
    path.write_text(yaml.dump(config))


class Live(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        work = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="pleat-monitoring-")))
        # Some metrics exist only in a gateway that has shards and tokens.
        token = work / "token"
        token.write_text(TOKEN)
        os.environ.update(PLEAT_GATEWAY_SHARDS=f"127.0.0.1:{SPRITEFS_PORT}", PLEAT_GATEWAY_TOKENS=str(token))
        os.environ.update(PLEAT_STORE_UPKEEP_INTERVAL="1s")
        up = (LAUNCHER, "up", f"--port={GATEWAY_PORT}", f"--data={work / 'data'}")
        fleet_said = cls.enterClassContext(running(work / "fleet.log", *up))
        wait_until("the fleet", lambda: fleet_said("Ready."))
        write_config(work / "prometheus.yaml")
        prometheus = (
            "prometheus",
            f"--config.file={work / 'prometheus.yaml'}",
            f"--storage.tsdb.path={work / 'tsdb'}",
            f"--web.listen-address={PROMETHEUS}",
        )
        prometheus_said = cls.enterClassContext(running(work / "prometheus.log", *prometheus))
        wait_until("Prometheus", lambda: prometheus_said("Server is ready"))
        # A series appears with its first call, and a rate needs it to grow after that.
        for _ in range(2):
            make_calls(token)
            wait_for_scrapes()
        wait_until("the store's totals", lambda: query(f"sum(pleat_store_names) == {len(SAMPLES)}"))

    def test_every_panel_has_data(self) -> None:
        for panel in json.loads((HERE / "dashboard.json").read_text())["panels"]:
            for target in panel["targets"]:
                with self.subTest(panel=panel["title"], query=target["refId"]):
                    expression = re.sub(r"\$\w+", lambda variable: VARIABLES[variable[0]], target["expr"])
                    series = query(expression)
                    values = [float(each["value"][1]) for each in series]
                    self.assertTrue(values and all(map(math.isfinite, values)), values)
                    # These are gauges of open calls, and no call is open now.
                    if panel["title"] not in ("Open streams", "Memory reserved", "Temporary space"):
                        self.assertGreater(max(values), 0)
                    for label in re.findall(r"{{(\w+)}}", target["legendFormat"]):
                        self.assertIn(label, series[0]["metric"])

    def test_a_pod_is_scraped_once_under_its_own_name(self) -> None:
        (up,) = query('up{job="cluster"}')
        labels = {"server": "gateway", "namespace": "pleat", "instance": "pleat-gateway-1"}
        self.assertLessEqual(labels.items(), up["metric"].items())
        self.assertEqual(up["value"][1], "1")

    def test_alerts_use_metrics_that_exist_and_are_quiet(self) -> None:
        for rule in ALERTS["groups"][0]["rules"]:
            with self.subTest(alert=rule["alert"]):
                for metric in re.findall(r"pleat_\w+", rule["expr"]):
                    self.assertTrue(query(metric), metric)
                self.assertEqual(query(rule["expr"]), [])


class Operator(unittest.TestCase):
    def test_it_gets_the_same_rules(self) -> None:
        monitor, rules = yaml.safe_load_all(subprocess.check_output([HERE / "for-operator"]))
        self.assertEqual(monitor["kind"], "PodMonitor")
        self.assertEqual(rules["spec"], ALERTS)


if __name__ == "__main__":
    unittest.main()
