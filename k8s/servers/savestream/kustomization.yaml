apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/stateless]
nameSuffix: -savestream
labels:
  - pairs: { app.kubernetes.io/name: pleat-savestream }
    includeSelectors: true
images:
  - { name: server, newName: pleat-savestream-service, newTag: local }
