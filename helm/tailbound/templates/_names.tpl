{{/*
Under an alias, the chart's name is the alias. Releases before 0.3.0 ignored it, and a selector cannot change, so an
install that they made keeps the plain name.
*/}}
{{- define "tailbound.alias" -}}
{{- if and (ne .Chart.Name "tailbound") (not .Values.nameOverride) -}}
  {{- $plain := lookup "apps/v1" "Deployment" .Release.Namespace (include "tailbound.qualified" (list .Release.Name "tailbound")) -}}
  {{- $notes := dig "metadata" "annotations" dict $plain -}}
  {{- $maker := get $notes "tailbound/chart" -}}
  {{- $hasThisDatabase := contains (printf "\"value\":%s" (toJson .Values.database.url)) (toJson $plain.spec) -}}
  {{- $isOwn := and (eq (get $notes "meta.helm.sh/release-name") .Release.Name) (ternary $hasThisDatabase (eq $maker .Chart.Name) (empty $maker)) -}}
  {{- if not $isOwn }}{{ .Chart.Name | lower | replace "_" "-" | trunc 30 }}{{ end -}}
{{- end -}}
{{- end -}}

{{- define "tailbound.qualified" -}}
{{- ternary (first .) (join "-" .) (contains (last .) (first .)) | trunc 58 | trimSuffix "-" -}}
{{- end -}}

{{- define "tailbound.name" -}}
{{- $alias := include "tailbound.alias" . -}}
{{- if .Values.fullnameOverride -}}
  {{- .Values.fullnameOverride | trunc 58 | trimSuffix "-" -}}
{{- else if $alias -}}
  {{- printf "%s-%s" (.Release.Name | trunc (int (sub 57 (len $alias))) | trimSuffix "-") $alias -}}
{{- else -}}
  {{- include "tailbound.qualified" (list .Release.Name (.Values.nameOverride | default "tailbound")) -}}
{{- end -}}
{{- end -}}

{{- define "tailbound.selector" -}}
app.kubernetes.io/name: {{ .Values.nameOverride | default (include "tailbound.alias" .) | default "tailbound" | trunc 63 | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "tailbound.metadata" -}}
name: {{ include "tailbound.name" . }}
labels:
  {{- include "tailbound.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}
