apiVersion: apps/v1
kind: Deployment
metadata:
  name: pleat
spec:
  # Cluster DNS may cache for 30 s. A rollout waits that out, so the gateway knows a new pod before an old one goes.
  minReadySeconds: 35
  template:
    metadata:
      labels:
        app.kubernetes.io/component: format
    spec:
      automountServiceAccountToken: false
      # The links would be variables named PLEAT_*, which a server reads as settings.
      enableServiceLinks: false
      # The pause before SIGTERM, the notice, the drain, and time to exit.
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {}
      containers:
        - name: server
          image: server
          # Direct memory is 3 MiB for each stream. The memory limit is both of these, and 768 MiB for the JVM and zstd.
          args: [-Xmx512m, -XX:MaxDirectMemorySize=768m]
          env:
            - name: PLEAT_LIMITS_MAX_STREAMS
              value: "256"
            # Temporary files are unlinked, so the kubelet cannot count them against the size limit of /tmp.
            - name: PLEAT_LIMITS_TEMP_SPACE
              value: 16G
            - name: PLEAT_LIMITS_NOTICE
              value: 2s
            - name: PLEAT_LIMITS_DRAIN
              value: 30s
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
            limits:
              cpu: "2"
              memory: 2Gi
          ports:
            - name: grpc
              containerPort: 9000
            - name: http
              containerPort: 9001
          startupProbe:
            httpGet: { path: /q/health/started, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /q/health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /q/health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keeps serving while its address is withdrawn from DNS and load balancers.
            preStop:
              sleep:
                seconds: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 20Gi
