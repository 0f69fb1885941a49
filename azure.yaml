name: maplabel
services:
  functions:
    project: functions
    language: dotnet
    host: function
hooks:
  # Event Grid can only subscribe to the blob trigger once its code runs.
  postdeploy:
    posix:
      shell: sh
      run: >-
        az deployment group create --subscription "$AZURE_SUBSCRIPTION_ID" --resource-group "$AZURE_RESOURCE_GROUP"
        --template-file infra/subscription.bicep --parameters name="$MAPLABEL_RESOURCE_NAME" --output none
    windows:
      shell: pwsh
      run: >-
        az deployment group create --subscription $env:AZURE_SUBSCRIPTION_ID --resource-group $env:AZURE_RESOURCE_GROUP
        --template-file infra/subscription.bicep --parameters name=$env:MAPLABEL_RESOURCE_NAME --output none
