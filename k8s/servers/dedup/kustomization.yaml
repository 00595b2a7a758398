apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/stateless]
nameSuffix: -dedup
labels:
  - pairs: { app.kubernetes.io/name: pleat-dedup }
    includeSelectors: true
images:
  - { name: server, newName: pleat-dedup-service, newTag: local }
