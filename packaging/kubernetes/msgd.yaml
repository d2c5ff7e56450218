# One daemon on each node, fed by ConfigMaps. See docs/many-hosts.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: msgd-config
data:
  msgd.toml: |
    # Pods do not share /dev/shm, so the region goes in the directory that they mount.
    region = "file"
    catalogs = ["../catalogs", "../translations"]
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: msgd-catalogs
data:
  orders.msg: |
    .FACILITY ORD,1
    .SEVERITY ERROR
    LATE <the order is late>
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: msgd-catalogs-de
data:
  orders.msg: |
    .FACILITY ORD,1
    .SEVERITY ERROR
    LATE <der Auftrag ist verspätet>
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: msgd
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: msgd
  updateStrategy:
    type: RollingUpdate
    rollingUpdate:
      # A second daemon on a node is refused. Clients go on answering while there is none.
      maxSurge: 0
      maxUnavailable: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: msgd
    spec:
      automountServiceAccountToken: false
      nodeSelector:
        kubernetes.io/os: linux
      containers:
        - name: msgd
          # Build it from the Dockerfile beside this file, and put your registry's name here.
          image: msgd:local
          args: ["--config", "/etc/msgd/config/msgd.toml"]
          resources:
            requests:
              cpu: 10m
              memory: 32Mi
          securityContext:
            # The kubelet makes the host directories as root. Owning them is all that it needs.
            runAsUser: 0
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: ["ALL"]
            seccompProfile:
              type: RuntimeDefault
          # No subPath: the kubelet does not update a ConfigMap that is mounted with one.
          volumeMounts:
            - { name: config, mountPath: /etc/msgd/config }
            - { name: catalogs, mountPath: /etc/msgd/catalogs }
            - { name: catalogs-de, mountPath: /etc/msgd/translations/de }
            - { name: runtime, mountPath: /run/msgd }
            - { name: state, mountPath: /var/lib/msgd }
      volumes:
        - { name: config, configMap: { name: msgd-config } }
        - { name: catalogs, configMap: { name: msgd-catalogs } }
        - { name: catalogs-de, configMap: { name: msgd-catalogs-de } }
        - { name: runtime, hostPath: { path: /run/msgd, type: DirectoryOrCreate } }
        - { name: state, hostPath: { path: /var/lib/msgd, type: DirectoryOrCreate } }
