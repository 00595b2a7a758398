apiVersion: v1
kind: Service
metadata:
  name: pleat
spec:
  # Headless, so that the gateway sees every replica and balances calls, not connections.
  clusterIP: None
  ports:
    - name: grpc
      port: 9000
      targetPort: grpc
