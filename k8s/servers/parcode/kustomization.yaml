apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base/stateless]
nameSuffix: -parcode
labels:
  - pairs: { app.kubernetes.io/name: pleat-parcode }
    includeSelectors: true
images:
  - { name: server, newName: pleat-parcode-service, newTag: local }
