apiVersion: v1
kind: Pod
metadata:
  name: {{ include "tailbound.name" . }}-test
  # Not the service's selector, or it would get calls.
  labels:
    app.kubernetes.io/instance: {{ .Release.Name | quote }}
    app.kubernetes.io/component: tailbound-test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded,hook-failed
spec:
  {{- include "tailbound.pod" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: ready
      {{- include "tailbound.container" . | nindent 6 }}
      command:
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/{{ include "tailbound.name" . }}/{{ .Values.service.port }} &&
          printf 'GET /actuator/health/readiness HTTP/1.0\r\nHost: localhost\r\n\r\n' >&3 &&
          grep '"UP"' <&3
      resources:
        limits: {cpu: 100m, memory: 32Mi}
