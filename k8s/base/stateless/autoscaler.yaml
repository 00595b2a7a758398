apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pleat
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: pleat
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 80
  behavior:
    # Removing a pod cuts the streams that outlast its drain, so do it seldom.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - { type: Pods, value: 1, periodSeconds: 120 }
