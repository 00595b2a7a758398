"""Checks rendered manifests: python test_manifests.py PLAIN WITH_ENCRYPTED_COMPONENT WITH_STORE_COMPONENT."""

import sys
import unittest
from pathlib import Path
from typing import Any

import kubernetes_validate  # type: ignore[import-untyped]
import yaml

Object = dict[str, Any]

OLDEST_AND_NEWEST_KUBERNETES = ("1.32", "1.37")
FORMATS = ("logstream", "savestream", "dedup", "parcode", "spritefs")
SERVERS = ("gateway", *FORMATS)
DIRECT_MIB_PER_STREAM = 3
OVERHEAD_MIB = 768
DNS_CACHE_SECONDS = 30

OBJECTS: list[Object] = list(yaml.safe_load_all(Path(sys.argv.pop(1)).read_text()))
ENCRYPTED: list[Object] = list(yaml.safe_load_all(Path(sys.argv.pop(1)).read_text()))
WITH_STORE: list[Object] = list(yaml.safe_load_all(Path(sys.argv.pop(1)).read_text()))


def find(server: str, *kinds: str) -> Object:
    (found,) = (o for o in OBJECTS if o["kind"] in kinds and o["metadata"]["name"] == f"pleat-{server}")
    return found


def template(server: str) -> Any:  # noqa: ANN401
    return find(server, "Deployment", "StatefulSet")["spec"]["template"]


def container(server: str) -> Object:
    only: Object
    (only,) = template(server)["spec"]["containers"]
    return only


def env(server: str) -> dict[str, str]:
    return {entry["name"]: entry.get("value", "") for entry in container(server)["env"]}


def selected(labels: dict[str, str]) -> list[str]:
    return [server for server in SERVERS if labels.items() <= template(server)["metadata"]["labels"].items()]


def mib(size: str) -> int:
    return int(size[:-2]) * 1024 if size.endswith("Gi") else int(size.removesuffix("Mi").removesuffix("m"))


def flag(server: str, prefix: str) -> int:
    (size,) = (arg.removeprefix(prefix) for arg in container(server)["args"] if arg.startswith(prefix))
    return mib(size)


class Manifests(unittest.TestCase):
    def test_every_object_fits_its_schema(self) -> None:
        for version in OLDEST_AND_NEWEST_KUBERNETES:
            for each in OBJECTS:
                kubernetes_validate.validate(each, version, strict=True)

    def test_the_schemas_refuse_a_misspelt_field(self) -> None:
        misspelt = yaml.safe_load(yaml.dump(find("dedup", "Deployment")).replace("readOnlyRoot", "readonlyRoot"))
        for version in OLDEST_AND_NEWEST_KUBERNETES:
            with self.assertRaises(kubernetes_validate.ValidationError):
                kubernetes_validate.validate(misspelt, version, strict=True)

    def test_memory_holds_every_stream(self) -> None:
        for server in SERVERS:
            heap, direct = flag(server, "-Xmx"), flag(server, "-XX:MaxDirectMemorySize=")
            resources = container(server)["resources"]
            streams = int(env(server)["PLEAT_LIMITS_MAX_STREAMS"])
            self.assertGreaterEqual(direct, DIRECT_MIB_PER_STREAM * streams, server)
            self.assertGreaterEqual(mib(resources["limits"]["memory"]), heap + direct + OVERHEAD_MIB, server)
            self.assertGreater(mib(resources["requests"]["memory"]), heap, server)

    def test_the_grace_period_outlasts_the_drain(self) -> None:
        for server in SERVERS:
            pause = container(server)["lifecycle"]["preStop"]["sleep"]["seconds"]
            drain = sum(int(env(server)[f"PLEAT_LIMITS_{part}"].removesuffix("s")) for part in ("NOTICE", "DRAIN"))
            self.assertGreater(template(server)["spec"]["terminationGracePeriodSeconds"], pause + drain, server)

    def test_the_quota_for_temporary_files_fits_their_volume(self) -> None:
        for server in SERVERS:
            (volume,) = (each["emptyDir"] for each in template(server)["spec"]["volumes"] if each["name"] == "tmp")
            # Quarkus writes G for what Kubernetes calls Gi.
            self.assertLess(mib(env(server)["PLEAT_LIMITS_TEMP_SPACE"] + "i"), mib(volume["sizeLimit"]), server)

    def test_a_rollout_waits_for_cluster_dns(self) -> None:
        for server in SERVERS:
            self.assertGreater(find(server, "Deployment", "StatefulSet")["spec"]["minReadySeconds"], DNS_CACHE_SECONDS)

    def test_the_encrypted_component_requires_keys_and_changes_nothing_else(self) -> None:
        (changed,) = (each for each in ENCRYPTED if each not in OBJECTS)
        for version in OLDEST_AND_NEWEST_KUBERNETES:
            kubernetes_validate.validate(changed, version, strict=True)
        pod = changed["spec"]["template"]["spec"]
        settings = {entry["name"]: entry.get("value", "") for entry in pod["containers"][0]["env"]}
        self.assertEqual(settings, env("spritefs") | {"PLEAT_SPRITEFS_REQUIRE_KEY": "true"})
        (secret,) = (volume["secret"] for volume in pod["volumes"] if "secret" in volume)
        self.assertEqual((secret["secretName"], secret["optional"]), ("pleat-spritefs-keys", False))

    def test_the_store_component_gives_its_secret_and_network_to_the_services_alone(self) -> None:
        changed = [each for each in WITH_STORE if each not in OBJECTS]
        for version in OLDEST_AND_NEWEST_KUBERNETES:
            for each in changed:
                kubernetes_validate.validate(each, version, strict=True)
        (policy,) = (each for each in changed if each["kind"] == "NetworkPolicy")
        self.assertEqual(selected(policy["spec"]["podSelector"]["matchLabels"]), list(FORMATS))
        sources = {
            each["metadata"]["name"]: each["spec"]["template"]["spec"]["containers"][0]["envFrom"]
            for each in changed
            if each is not policy
        }
        self.assertEqual(sources, {f"pleat-{name}": [{"secretRef": {"name": "pleat-store"}}] for name in FORMATS})

    def test_every_server_is_confined_and_probed(self) -> None:
        for server in SERVERS:
            self.assertTrue(template(server)["spec"]["securityContext"]["runAsNonRoot"], server)
            self.assertTrue(container(server)["securityContext"]["readOnlyRootFilesystem"], server)
            self.assertLessEqual({"startupProbe", "readinessProbe", "livenessProbe"}, container(server).keys())

    def test_selectors_pick_their_own_pods(self) -> None:
        for server in SERVERS:
            self.assertEqual(selected(find(server, "Service")["spec"]["selector"]), [server])
            for selector in (
                find(server, "Deployment", "StatefulSet")["spec"]["selector"],
                find(server, "PodDisruptionBudget")["spec"]["selector"],
                template(server)["spec"]["topologySpreadConstraints"][0]["labelSelector"],
            ):
                self.assertEqual(selected(selector["matchLabels"]), [server])

    def test_only_stateless_servers_are_autoscaled(self) -> None:
        targets = [o["spec"]["scaleTargetRef"]["name"] for o in OBJECTS if o["kind"] == "HorizontalPodAutoscaler"]
        self.assertCountEqual(targets, [f"pleat-{server}" for server in SERVERS if server != "spritefs"])

    def test_the_gateway_calls_headless_services(self) -> None:
        for name in FORMATS:
            self.assertEqual(find(name, "Service")["spec"]["clusterIP"], "None")
            self.assertEqual(env("gateway")[f"PLEAT_GATEWAY_SERVICES_{name.upper()}"], f"dns:///pleat-{name}:9000")

    def test_all_agree_on_the_shards(self) -> None:
        spec = find("spritefs", "StatefulSet")["spec"]
        self.assertEqual(spec["serviceName"], "pleat-spritefs")
        self.assertEqual(int(env("spritefs")["PLEAT_SPRITEFS_SHARDS"]), spec["replicas"])
        pods = [f"dns:///pleat-spritefs-{index}.pleat-spritefs:9000" for index in range(spec["replicas"])]
        self.assertEqual(env("gateway")["PLEAT_GATEWAY_SHARDS"].split(","), pods)

    def test_the_gateway_has_tls_and_tokens_from_a_secret(self) -> None:
        settings = env("gateway")
        (secret,) = (volume["secret"] for volume in template("gateway")["spec"]["volumes"] if "secret" in volume)
        files = [f"/etc/pleat/{item['path']}" for item in secret["items"]]
        self.assertEqual(settings["QUARKUS_GRPC_SERVER_PLAIN_TEXT"], "false")
        for name in ("QUARKUS_GRPC_SERVER_SSL_CERTIFICATE", "QUARKUS_GRPC_SERVER_SSL_KEY", "PLEAT_GATEWAY_TOKENS"):
            self.assertIn(settings[name], files)
        self.assertNotIn("Secret", [each["kind"] for each in OBJECTS])

    def test_only_the_gateway_and_prometheus_reach_the_services(self) -> None:
        policies = [each["spec"] for each in OBJECTS if each["kind"] == "NetworkPolicy"]
        for name in FORMATS:
            allowed = [
                (peer["podSelector"]["matchLabels"]["app.kubernetes.io/name"], port["port"])
                for policy in policies
                if name in selected(policy["podSelector"]["matchLabels"])
                for rule in policy["ingress"]
                for peer in rule["from"]
                for port in rule["ports"]
            ]
            self.assertCountEqual(allowed, [("pleat-gateway", "grpc"), ("prometheus", "http")])


if __name__ == "__main__":
    unittest.main()
