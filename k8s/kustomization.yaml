apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pleat
labels:
  - pairs:
      app.kubernetes.io/part-of: pleat
    includeTemplates: true
resources:
  - namespace.yaml
  - network.yaml
  - servers/gateway
  - servers/logstream
  - servers/savestream
  - servers/dedup
  - servers/parcode
  - servers/spritefs
