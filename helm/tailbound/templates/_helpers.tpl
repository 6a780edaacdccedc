{{- define "tailbound.name" -}}
{{- ternary .Release.Name (printf "%s-tailbound" .Release.Name) (contains "tailbound" .Release.Name) | trunc 58 | trimSuffix "-" -}}
{{- end -}}

{{- define "tailbound.selector" -}}
app.kubernetes.io/name: tailbound
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "tailbound.metadata" -}}
name: {{ include "tailbound.name" . }}
labels:
  {{- include "tailbound.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{/* What the service's pods and the test's pod have in common. */}}
{{- define "tailbound.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  seccompProfile:
    type: RuntimeDefault
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- range $field := list "nodeSelector" "tolerations" "affinity" }}
{{- with get $.Values $field }}
{{ $field }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "tailbound.container" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end -}}
