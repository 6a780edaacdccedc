{{/*
The Deployment's replicas, or nothing. Under an autoscaler the field is best left out, but Kubernetes reads a missing one
as 1, both at creation and when its only owner lets go. So it stays, at the live count, until the autoscaler has taken it
over by scaling. Without server-side apply there is no such taking over, and without a cluster nothing can be known.
*/}}
{{- define "tailbound.replicas" -}}
{{- if not .Values.autoscaling.enabled -}}
  {{- int .Values.replicaCount -}}
{{- else -}}
  {{- $live := lookup "apps/v1" "Deployment" .Release.Namespace (include "tailbound.name" .) -}}
  {{- $isTakenOver := false -}}
  {{- range dig "metadata" "managedFields" list $live -}}
    {{- $owned := dig "fieldsV1" "f:spec" dict . -}}
    {{- if and (eq .operation "Apply") (hasKey $owned "f:selector") -}}
      {{- $isTakenOver = not (hasKey $owned "f:replicas") -}}
    {{- end -}}
  {{- end -}}
  {{- $hasCluster := not (empty (or $live (lookup "apps/v1" "Deployment" .Release.Namespace ""))) -}}
  {{- if and $hasCluster (not $isTakenOver) -}}
    {{- max .Values.autoscaling.minReplicas (dig "spec" "replicas" 0 $live) -}}
  {{- end -}}
{{- end -}}
{{- end -}}
