# kustomization.yaml turns this into a StatefulSet.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pleat
spec:
  serviceName: pleat-spritefs
  replicas: 3
  podManagementPolicy: Parallel
  persistentVolumeClaimRetentionPolicy:
    whenDeleted: Retain
    whenScaled: Retain
  template:
    spec:
      containers:
        - name: server
          env:
            # Fixed once the volumes exist: see docs/deployment.md.
            - name: PLEAT_SPRITEFS_SHARDS
              value: "3"
            - name: PLEAT_SPRITEFS_SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.labels['apps.kubernetes.io/pod-index']
            - name: PLEAT_SPRITEFS_DATA
              value: /var/lib/pleat/spritefs
            - name: PLEAT_SPRITEFS_KEYS
              value: /etc/pleat
          volumeMounts:
            - name: data
              mountPath: /var/lib/pleat
            - name: keys
              mountPath: /etc/pleat
              readOnly: true
      volumes:
        - name: keys
          secret:
            secretName: pleat-spritefs-keys
            defaultMode: 0440
            optional: true
  volumeClaimTemplates:
    - metadata:
        name: data
        # Only some versions of kustomize add this, and a claim template cannot change once applied.
        labels:
          app.kubernetes.io/part-of: pleat
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
