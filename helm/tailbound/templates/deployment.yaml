apiVersion: apps/v1
kind: Deployment
metadata: {{- include "tailbound.metadata" . | nindent 2 }}
  annotations:
    tailbound/chart: {{ .Chart.Name | quote }}
spec:
  {{- with include "tailbound.replicas" . }}
  replicas: {{ . }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {{- include "tailbound.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "tailbound.texts" (merge (include "tailbound.selector" . | fromYaml) (.Values.podLabels | default dict)) | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations: {{- include "tailbound.texts" . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "tailbound.pod" . | nindent 6 }}
      terminationGracePeriodSeconds: 45
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "tailbound.selector" . | nindent 14 }}
      containers:
        - name: tailbound
          {{- include "tailbound.container" . | nindent 10 }}
          env: {{- include "tailbound.env" . | nindent 12 }}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            periodSeconds: 1
            # No limit to speak of: a start that fails exits, and one that waits for a migration must be left alone.
            failureThreshold: 1000000
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # Traffic has to stop arriving before the service starts to drain.
            preStop:
              exec: {command: [sleep, "5"]}
          resources: {{- toYaml .Values.resources | nindent 12 }}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        # Three imports of 200 MB can be here at once. It is on disk, so it does not count as memory.
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
