# One server. Each folder under servers/ gives it a name and an image.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - workload.yaml
  - service.yaml
  - budget.yaml
