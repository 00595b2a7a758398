# For a Prometheus in the cluster, without the Operator. It needs leave to list and watch the pods of the namespace.
global:
  scrape_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: pleat
    metrics_path: /q/metrics
    kubernetes_sd_configs:
      - role: pod
        namespaces: { names: [pleat] }
        selectors:
          - { role: pod, label: app.kubernetes.io/part-of=pleat }
    relabel_configs:
      - { source_labels: [__meta_kubernetes_pod_container_port_name], regex: http, action: keep }
      - { source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_name], regex: pleat-(.+), target_label: server }
      - { source_labels: [__meta_kubernetes_namespace], target_label: namespace }
      - { source_labels: [__meta_kubernetes_pod_name], target_label: instance }
