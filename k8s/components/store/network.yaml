# The services may reach DNS, PostgreSQL and S3. Narrow this to the addresses of your own.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pleat-store
  namespace: pleat
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: format
  policyTypes: [Egress]
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 5432, protocol: TCP }
        - { port: 443, protocol: TCP }
