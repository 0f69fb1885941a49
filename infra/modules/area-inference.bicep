metadata description = 'The area network as a container app that scales to zero, on a serverless GPU or on CPUs.'

@description('Of the container app: lower-case letters, digits and hyphens.')
@minLength(2)
@maxLength(32)
param name string

@description('With useGpu, a region that offers serverless T4 GPUs and in which the subscription has quota for them.')
param location string

param tags object = {}

@description('An image built from inference/Dockerfile.')
param image string

@description('What callers must send. They read it from MAPLABEL_AREA_KEY.')
@secure()
param key string

param logAnalyticsWorkspaceName string

param useGpu bool = true

@minValue(1)
param maxReplicas int = 2

@description('The login server of a private registry. Empty for a public image.')
param registryServer string = ''

@description('A user-assigned identity that may pull from that registry.')
param registryIdentityId string = ''

var port = 8080
var health = { path: '/health', port: port }
var cpuProfile = { name: 'Consumption', workloadProfileType: 'Consumption' }
var gpuProfile = { name: 'gpu', workloadProfileType: 'Consumption-GPU-NC8as-T4' }

resource logs 'Microsoft.OperationalInsights/workspaces@2023-09-01' existing = {
  name: logAnalyticsWorkspaceName
}

resource environment 'Microsoft.App/managedEnvironments@2025-01-01' = {
  name: '${name}-env'
  location: location
  tags: tags
  properties: {
    appLogsConfiguration: {
      destination: 'log-analytics'
      logAnalyticsConfiguration: {
        customerId: logs.properties.customerId
        sharedKey: logs.listKeys().primarySharedKey
      }
    }
    workloadProfiles: useGpu ? [cpuProfile, gpuProfile] : [cpuProfile]
  }
}

resource app 'Microsoft.App/containerApps@2025-01-01' = {
  name: name
  location: location
  tags: tags
  identity: empty(registryIdentityId)
    ? { type: 'None' }
    : { type: 'UserAssigned', userAssignedIdentities: { '${registryIdentityId}': {} } }
  properties: {
    environmentId: environment.id
    workloadProfileName: useGpu ? gpuProfile.name : cpuProfile.name
    configuration: {
      ingress: { external: true, targetPort: port, allowInsecure: false }
      secrets: [{ name: 'key', value: key }]
      registries: empty(registryServer) ? [] : [{ server: registryServer, identity: registryIdentityId }]
    }
    template: {
      containers: [
        {
          name: 'inference'
          image: image
          resources: useGpu ? { cpu: 8, memory: '56Gi' } : { cpu: 2, memory: '4Gi' }
          env: [{ name: 'MAPLABEL_AREA_KEY', secretRef: 'key' }]
          probes: [
            { type: 'Startup', httpGet: health, periodSeconds: 10, failureThreshold: 10 }
            { type: 'Readiness', httpGet: health, periodSeconds: 5, timeoutSeconds: 5 }
            { type: 'Liveness', httpGet: health, periodSeconds: 30, timeoutSeconds: 10 }
          ]
        }
      ]
      scale: {
        minReplicas: 0
        maxReplicas: maxReplicas
        rules: [{ name: 'batches', http: { metadata: { concurrentRequests: '16' } } }]
      }
    }
  }
}

output url string = 'https://${app.properties.configuration.ingress.fqdn}'
