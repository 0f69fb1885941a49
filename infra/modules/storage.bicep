param name string
param location string
param tags object

@description('The identity of the Functions app.')
param principalId string
param userId string
param userType string

var roles = {
  blobOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  blobContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  blobReader: '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1'
  queueContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  tableContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
}

var containerNames = ['uploads', 'labeled', 'jobs', 'scratch', 'cache', 'deployments', 'dead-letters']

resource account 'Microsoft.Storage/storageAccounts@2024-01-01' = {
  name: name
  location: location
  tags: tags
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }

  resource blobs 'blobServices' = {
    name: 'default'

    resource containers 'containers' = [for container in containerNames: { name: container }]
  }
}

// The least that the Functions host, the blob trigger and Durable Functions accept.
resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.blobOwner, roles.queueContributor, roles.tableContributor]: {
    name: guid(account.id, principalId, role)
    scope: account
    properties: {
      principalId: principalId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

// By the order of containerNames: write uploads, read labeled.
resource userRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for (role, index) in [roles.blobContributor, roles.blobReader]: if (!empty(userId)) {
    name: guid(account.id, userId, role)
    scope: account::blobs::containers[index]
    properties: {
      principalId: userId
      principalType: userType
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]
