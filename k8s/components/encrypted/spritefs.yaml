apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pleat-spritefs
spec:
  template:
    spec:
      containers:
        - name: server
          env:
            # A new key takes a while to reach the pod. Until it has, its name is refused, not stored in plain text.
            - name: PLEAT_SPRITEFS_REQUIRE_KEY
              value: "true"
      volumes:
        - name: keys
          secret:
            optional: false
