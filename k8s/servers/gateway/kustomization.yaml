apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/stateless]
nameSuffix: -gateway
labels:
  - pairs: { app.kubernetes.io/name: pleat-gateway }
    includeSelectors: true
images:
  - { name: server, newName: pleat-gateway, newTag: local }
patches:
  - path: workload.yaml
  - target: { kind: Service }
    patch: |
      - { op: remove, path: /spec/clusterIP }
