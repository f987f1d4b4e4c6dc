pub(super) const PRESETS: [(&str, &str); 8] = [
    ("paper_logistic", "logistic:dimension=3"),
    ("paper_asymmetric_logistic", "tawn_trivariate:theta=0.6,phi=0.3,psi=0"),
    ("paper_husler_reiss_strong", "husler_reiss:lambda=0.24,0.23,0.11"),
    ("paper_husler_reiss_mild", "husler_reiss:lambda=0.49,0.51,0.03"),
    ("paper_husler_reiss_weak", "husler_reiss:lambda=0.8,0.3,0.7"),
    ("paper_skew_t_strong", "extremal_skew_t:corr=0.9,slant=7,-10,1,nu=3"),
    ("paper_skew_t_mild", "extremal_skew_t:corr=0.9,slant=-2,9,-15,nu=2"),
    ("paper_skew_t_weak", "extremal_skew_t:corr=0.9,slant=-0.5,-0.5,-0.5,nu=3"),
];
