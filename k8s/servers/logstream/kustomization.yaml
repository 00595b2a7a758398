apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/stateless]
nameSuffix: -logstream
labels:
  - pairs: { app.kubernetes.io/name: pleat-logstream }
    includeSelectors: true
images:
  - { name: server, newName: pleat-logstream-service, newTag: local }
