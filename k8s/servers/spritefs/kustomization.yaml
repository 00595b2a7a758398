apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/server]
nameSuffix: -spritefs
labels:
  - pairs: { app.kubernetes.io/name: pleat-spritefs }
    includeSelectors: true
images:
  - { name: server, newName: pleat-spritefs-service, newTag: local }
patches:
  - path: workload.yaml
  - target: { kind: Deployment }
    options: { allowKindChange: true }
    patch: |
      - { op: replace, path: /kind, value: StatefulSet }
  # A shard has no stand-in, so its name should resolve as soon as it has an address.
  - target: { kind: Service }
    patch: |
      - { op: add, path: /spec/publishNotReadyAddresses, value: true }
