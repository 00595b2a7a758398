apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pleat
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {}
