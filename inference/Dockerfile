# From the repository's root:
#   docker build -f inference/Dockerfile -t maplabel-inference .
#   docker run --gpus all -p 8080:8080 -e MAPLABEL_AREA_KEY maplabel-inference
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish inference -c Release -r linux-x64 --self-contained -p:Cuda=true -o /app

# ONNX Runtime 1.32 is built for CUDA 13 and cuDNN 9. Without a GPU, the same image computes on the CPU.
FROM nvidia/cuda:13.0.2-cudnn-runtime-ubuntu24.04
ENV ASPNETCORE_HTTP_PORTS=8080 ORT_DISABLE_TELEMETRY=1
WORKDIR /app
COPY --from=build /app .
USER 1654
EXPOSE 8080
ENTRYPOINT ["./MapLabel.Inference"]
