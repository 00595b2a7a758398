# For the fleet of `pleat up`.
global:
  scrape_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: pleat
    metrics_path: /q/metrics
    static_configs:
      - { targets: ["127.0.0.1:9001"], labels: { server: gateway } }
      - { targets: ["127.0.0.1:9003"], labels: { server: logstream } }
      - { targets: ["127.0.0.1:9005"], labels: { server: savestream } }
      - { targets: ["127.0.0.1:9007"], labels: { server: dedup } }
      - { targets: ["127.0.0.1:9009"], labels: { server: parcode } }
      - { targets: ["127.0.0.1:9011"], labels: { server: spritefs } }
