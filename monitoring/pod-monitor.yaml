apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: pleat
  namespace: pleat
spec:
  selector:
    matchLabels:
      app.kubernetes.io/part-of: pleat
  podMetricsEndpoints:
    - port: http
      path: /q/metrics
      interval: 15s
      relabelings:
        - { targetLabel: job, replacement: pleat }
        - { sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_name], regex: pleat-(.+), targetLabel: server }
        - { sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance }
