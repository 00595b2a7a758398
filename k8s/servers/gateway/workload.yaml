apiVersion: apps/v1
kind: Deployment
metadata:
  name: pleat
spec:
  template:
    metadata:
      labels:
        app.kubernetes.io/component: gateway
    spec:
      containers:
        - name: server
          args: [-Xmx512m, -XX:MaxDirectMemorySize=1536m]
          resources:
            limits:
              memory: 2816Mi
          env:
            - name: PLEAT_LIMITS_MAX_STREAMS
              value: "512"
            - name: PLEAT_GATEWAY_SERVICES_LOGSTREAM
              value: dns:///pleat-logstream:9000
            - name: PLEAT_GATEWAY_SERVICES_SAVESTREAM
              value: dns:///pleat-savestream:9000
            - name: PLEAT_GATEWAY_SERVICES_DEDUP
              value: dns:///pleat-dedup:9000
            - name: PLEAT_GATEWAY_SERVICES_PARCODE
              value: dns:///pleat-parcode:9000
            - name: PLEAT_GATEWAY_SERVICES_SPRITEFS
              value: dns:///pleat-spritefs:9000
            # One for each of PLEAT_SPRITEFS_SHARDS, in order.
            - name: PLEAT_GATEWAY_SHARDS
              value: "dns:///pleat-spritefs-0.pleat-spritefs:9000,\
                dns:///pleat-spritefs-1.pleat-spritefs:9000,\
                dns:///pleat-spritefs-2.pleat-spritefs:9000"
            - name: QUARKUS_GRPC_SERVER_PLAIN_TEXT
              value: "false"
            - name: QUARKUS_GRPC_SERVER_SSL_CERTIFICATE
              value: /etc/pleat/tls.crt
            - name: QUARKUS_GRPC_SERVER_SSL_KEY
              value: /etc/pleat/tls.key
            - name: PLEAT_GATEWAY_TOKENS
              value: /etc/pleat/tokens
          volumeMounts:
            - name: credentials
              mountPath: /etc/pleat
              readOnly: true
      volumes:
        - name: credentials
          secret:
            secretName: pleat-gateway
            defaultMode: 0440
            # Named, so that the pod does not start without all three.
            items:
              - { key: tls.crt, path: tls.crt }
              - { key: tls.key, path: tls.key }
              - { key: tokens, path: tokens }
