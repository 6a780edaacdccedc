{{/* A value as text. A values file gives every number as a float, which would print as 1.234567e+06. */}}
{{- define "tailbound.text" -}}
{{- if not (kindIs "float64" .) -}}
  {{- if not (kindIs "invalid" .) }}{{ . }}{{ end -}}
{{- else if ge (maxf . (mulf . -1)) 9007199254740992.0 -}}
  {{- fail (printf "the number %v has too many digits to be kept: put it in quotes" .) -}}
{{- else -}}
  {{- toJson . -}}
{{- end -}}
{{- end -}}

{{/* Labels or annotations. */}}
{{- define "tailbound.texts" -}}
{{- $texts := dict -}}
{{- range $name, $value := . }}{{ $_ := set $texts $name (include "tailbound.text" $value) }}{{ end -}}
{{- toYaml $texts -}}
{{- end -}}

{{/* What the service's pods and the test's pod have in common. After --reuse-values, newer values are missing. */}}
{{- define "tailbound.pod" -}}
{{- $account := .Values.serviceAccount | default dict -}}
{{- if or $account.create $account.name -}}
serviceAccountName: {{ $account.name | default (include "tailbound.name" .) | quote }}
{{ end -}}
automountServiceAccountToken: {{ $account.automount | default false }}
enableServiceLinks: false
{{- $strict := dict "runAsNonRoot" true "runAsUser" 10001 "runAsGroup" 10001 "seccompProfile" (dict "type" "RuntimeDefault") }}
securityContext: {{- .Values.podSecurityContext | default $strict | toYaml | nindent 2 }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- range $field := list "nodeSelector" "tolerations" "affinity" }}
{{- with get $.Values $field }}
{{ $field }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "tailbound.image" -}}
{{- $image := .Values.image -}}
{{- $tag := include "tailbound.text" $image.tag -}}
{{- if or (contains "@sha256:" $image.repository) (hasPrefix "sha256:" $tag) (and $image.digest (contains "@" (print $image.repository $tag))) -}}
  {{- fail "a digest belongs in image.digest, and not in image.repository or image.tag" -}}
{{- else if $image.digest -}}
  {{- $image.repository }}{{ with $tag }}:{{ . }}{{ end }}@{{ $image.digest -}}
{{- else -}}
  {{- $image.repository }}:{{ $tag | default .Chart.AppVersion -}}
{{- end -}}
{{- end -}}

{{- define "tailbound.container" -}}
image: {{ include "tailbound.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end -}}
